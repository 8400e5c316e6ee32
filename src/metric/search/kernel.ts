/** Loads the WebAssembly kernels in simd/. An instance has its own memory, which goes when the instance does. */

import { readFileSync } from "node:fs"
import { freeAddressSpace } from "../../base/machine.js"
import { findOwnFile } from "../../base/own-files.js"
import type { Adjacency } from "../../graph/graph.js"

/** The largest distance that the 32-bit kernels hold, less one. It is also their "unreached". */
const FAR_IN_32_BITS = 2 ** 30 - 1

/** The lengths of a kernel's large arrays, by what they hold. */
export interface Shape {
  readonly words: ReadonlyArray<number>
  readonly distances: ReadonlyArray<number>
  readonly rows: ReadonlyArray<number>
}

/** Tests lower these, to reach with small graphs what large ones do. */
export const kernelLimits = {
  /** The bytes that 32-bit memory holds, and one array in it. Beyond either the plain search takes over. */
  memory: 4.2e9,
  array: 2 ** 30 - 64,
  /** A sweep that would take more has rows of a quarter of the width, since every thread holds one. */
  wideSweep: 1e9,
  /** How many nodes a bounded search may reach. A batch that needs more goes to the plain search. */
  slots: 2 ** 20,
}

const PAGE_BYTES = 2 ** 16

type Name = "sweep" | "balls" | "clusters" | "bunches"

interface Build {
  readonly file: string
  readonly lanes: number
  readonly far: number
  readonly bytes: number
}

/** The build of a kernel that holds this shape and these distances, if any does. */
export function buildFor(name: Name, largest: number, shape: Shape): Build | undefined {
  const [type, width, far] = largest < FAR_IN_32_BITS ? ["i32", 4, FAR_IN_32_BITS] : ["f64", 8, Infinity]
  const bytesWith = (rowBytes: number): number => {
    const sizes = [
      ...shape.words.map((length) => 4 * length),
      ...shape.distances.map((length) => width * length),
      ...shape.rows.map((length) => rowBytes * length),
    ]
    return sizes.some((size) => size > kernelLimits.array) ? Infinity : sizes.reduce((sum, size) => sum + size)
  }
  const rowBytes = (name === "sweep" || name === "balls") && bytesWith(64) > kernelLimits.wideSweep ? 16 : 64
  const bytes = bytesWith(rowBytes)
  const fits = largest < 2 ** 52 && bytes <= kernelLimits.memory
  return fits ? { file: `${name}-${type}-${rowBytes}.wasm`, lanes: rowBytes / width, far, bytes } : undefined
}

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
  /** How many searches it runs side by side: 16, or 8 if distances need 64 bits; a quarter of that in a very large sweep. */
  readonly lanes: number
  /** The distance of a node that is not reached. */
  readonly far: number

  /** `largest` bounds every distance that it will meet. Undefined if the process has no room for it, or a bundler left it behind. */
  static open<Functions, ArrayName extends string>(
    name: Name,
    largest: number,
    shape: Shape,
  ): Kernel<Functions, ArrayName> | undefined {
    const build = buildFor(name, largest, shape)
    if (!build || (!checksBounds && freeAddressSpace() < ADDRESSES_NEEDED)) return undefined
    const module = compiled(`metric/search/simd/${build.file}`)
    try {
      return module && new Kernel(new WebAssembly.Instance(module).exports, build)
    } catch (error) {
      if (error instanceof RangeError) return undefined
      throw error
    }
  }

  private constructor(
    private readonly exports: WebAssembly.Exports,
    { lanes, far, bytes }: Build,
  ) {
    // At once, so that a lack of room shows here and not as a trap. Pages cost nothing until they are written.
    ;(exports.memory as WebAssembly.Memory).grow(Math.ceil((1.01 * bytes) / PAGE_BYTES))
    this.lanes = lanes
    this.far = far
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
  setArcs(
    arcs: Adjacency & { readonly uniform?: boolean },
    firstArc: ArrayName,
    head: ArrayName,
    weight: ArrayName,
    scale = 1,
  ): void {
    this.words(firstArc, arcs.firstArc.length).set(arcs.firstArc)
    this.words(head, arcs.head.length).set(arcs.head)
    if (arcs.uniform) this.distances(weight, arcs.weight.length).fill(Math.min(this.far, scale * arcs.weight[0]))
    else this.setDistances(weight, arcs.weight, scale)
  }

  private place(name: ArrayName): [ArrayBuffer, number] {
    return [(this.exports.memory as WebAssembly.Memory).buffer, (this.exports[name] as WebAssembly.Global).value >>> 0]
  }
}
