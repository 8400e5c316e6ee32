/** The distance estimate of Theorem 4.19: the one by which the source's table would forward to the target's address. */
import type { Table } from "../../tables/router.js"
import type { Oracle } from "../scheme.js"
import { EstimateTable } from "./router.js"

type Addressed<T> = { readonly table: T; readonly address: Uint8Array }

export const tableOracle: Oracle<Addressed<EstimateTable>, Addressed<Table>> = {
  open: ({ table, address }) => ({ table: new EstimateTable(table), address }),
  estimate: (from, to) => from.table.estimate(to.address),
}
