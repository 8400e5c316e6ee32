export type GuptaParams = { tau: number; constants: string; dimension?: number }
