export type GuptaParams = { tau: number; constants: "fitted" | "paper"; dimension?: number }
