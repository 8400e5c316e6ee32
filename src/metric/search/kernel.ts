/** Loads the WebAssembly kernels in simd/. An instance has its own memory, which goes when the instance does. */

import { readFileSync } from "node:fs"
import { freeAddressSpace } from "../../base/machine.js"
import { findOwnFile } from "../../base/own-files.js"
import type { Adjacency } from "../../graph/graph.js"

/** The largest distance that the 32-bit kernels hold, less one. It is also their "unreached". */
const NARROW_LIMIT = 2 ** 30 - 1

/** Past this size the kernels' arrays would not fit in 32-bit memory, and the plain search takes over. */
export const fitsKernel = (nodes: number, arcs: number): boolean => nodes < 8e6 && arcs < 1e8

/** The engine reserves 10 GiB of addresses for an instance, unless it checks bounds itself; threads and arrays need theirs too. */
const ADDRESSES_NEEDED = 14 * 2 ** 30
const checksBounds = [...process.execArgv, process.env.NODE_OPTIONS].join().includes("--disable-wasm-trap-handler")

const modules = new Map<string, WebAssembly.Module | undefined>()

function compiled(path: string): WebAssembly.Module | undefined {
  if (!modules.has(path)) {
    const file = findOwnFile(path)
    modules.set(path, file && new WebAssembly.Module(readFileSync(file)))
  }
  return modules.get(path)
}

export class Kernel<Functions, ArrayName extends string> {
  readonly call: Functions
  /** How many searches it runs side by side: 16, or 8 if distances need 64 bits. */
  readonly lanes: number
  /** The distance of a node that is not reached. */
  readonly far: number

  /** `largest` bounds every distance that it will meet. Undefined if the process has no room for it, or a bundler left it behind. */
  static open<Functions, ArrayName extends string>(
    name: "sweep" | "clusters" | "bunches",
    largest: number,
  ): Kernel<Functions, ArrayName> | undefined {
    if (!checksBounds && freeAddressSpace() < ADDRESSES_NEEDED) return undefined
    const module = compiled(`metric/search/simd/${name}-${largest < NARROW_LIMIT ? "i32" : "f64"}.wasm`)
    try {
      return module && new Kernel(new WebAssembly.Instance(module).exports, largest)
    } catch (error) {
      if (error instanceof RangeError) return undefined
      throw error
    }
  }

  private constructor(
    private readonly exports: WebAssembly.Exports,
    largest: number,
  ) {
    this.lanes = largest < NARROW_LIMIT ? 16 : 8
    this.far = largest < NARROW_LIMIT ? NARROW_LIMIT : Infinity
    this.call = this.exports as Functions
  }

  /** A view of one of the kernel's arrays, once all are allocated. */
  words(name: ArrayName, length: number): Uint32Array {
    return new Uint32Array(...this.place(name), length)
  }

  distances(name: ArrayName, length: number): Int32Array | Float64Array {
    return new (this.far < Infinity ? Int32Array : Float64Array)(...this.place(name), length)
  }

  /** Fills an array of distances. A 32-bit kernel takes anything that it can't hold as too far. */
  setDistances(name: ArrayName, values: Float64Array, scale = 1): void {
    const { far } = this
    const target = this.distances(name, values.length)
    for (let at = 0; at < values.length; at++) target[at] = Math.min(far, scale * values[at])
  }

  /** Fills the three arrays of an adjacency. */
  setArcs(arcs: Adjacency, firstArc: ArrayName, head: ArrayName, weight: ArrayName, scale = 1): void {
    this.words(firstArc, arcs.firstArc.length).set(arcs.firstArc)
    this.words(head, arcs.head.length).set(arcs.head)
    this.setDistances(weight, arcs.weight, scale)
  }

  private place(name: ArrayName): [ArrayBuffer, number] {
    return [(this.exports.memory as WebAssembly.Memory).buffer, (this.exports[name] as WebAssembly.Global).value >>> 0]
  }
}
