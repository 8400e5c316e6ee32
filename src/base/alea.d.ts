// seedrandom's index loads seven generators; Hopwise needs one.
declare module "seedrandom/lib/alea.js" {
  export default function alea(seed: string): () => number
}
