/** Loads the WebAssembly kernels in simd/. An instance has its own memory, which goes when the instance does. */
import { readFileSync } from "node:fs"

/** The largest distance that the 32-bit kernels hold, less one. It is also their "unreached". */
const NARROW_LIMIT = 2 ** 30 - 1

/** Past this size the kernels' arrays would not fit in 32-bit memory, and the plain search takes over. */
export const fitsKernel = (nodes: number, arcs: number): boolean => nodes < 8e6 && arcs < 1e8

const modules = new Map<string, WebAssembly.Module>()

export class Kernel<Functions, ArrayName extends string> {
  readonly call: Functions
  /** How many searches it runs side by side: 16, or 8 if distances need 64 bits. */
  readonly lanes: number
  private readonly exports: WebAssembly.Exports

  /** `largest` bounds every distance that it will meet. */
  constructor(
    name: "sweep" | "clusters",
    private readonly largest: number,
  ) {
    const file = `./simd/${name}-${largest < NARROW_LIMIT ? "i32" : "f64"}.wasm`
    const module = modules.get(file) ?? new WebAssembly.Module(readFileSync(new URL(file, import.meta.url)))
    modules.set(file, module)
    this.exports = new WebAssembly.Instance(module).exports
    this.lanes = largest < NARROW_LIMIT ? 16 : 8
    this.call = this.exports as Functions
  }

  /** A view of one of the kernel's arrays, once all are allocated. */
  words(name: ArrayName, length: number): Uint32Array {
    return new Uint32Array(...this.place(name), length)
  }

  /** Fills an array of distances. A 32-bit kernel takes anything that it can't hold as too far. */
  setDistances(name: ArrayName, values: Float64Array, scale = 1): void {
    const narrow = this.largest < NARROW_LIMIT
    const target = new (narrow ? Int32Array : Float64Array)(...this.place(name), values.length)
    const far = narrow ? NARROW_LIMIT : Infinity
    for (let at = 0; at < values.length; at++) target[at] = Math.min(far, scale * values[at])
  }

  private place(name: ArrayName): [ArrayBuffer, number] {
    return [(this.exports.memory as WebAssembly.Memory).buffer, (this.exports[name] as WebAssembly.Global).value >>> 0]
  }
}
