/** "hopwise/forward": one node's router. It has no dependencies and no Node built-ins, so it runs anywhere. */
import { openRouter } from "./schemes/routers.js"
import { decodeTable } from "./tables/envelope.js"
import type { Router } from "./tables/router.js"

export { DamagedError } from "./base/errors.js"
export type { Router, Step } from "./tables/router.js"

/** The router for one table, of any scheme. It, `send` and `forward` throw a DamagedError on malformed bytes. */
export const createRouter = (table: Uint8Array): Router => openRouter(decodeTable(table))
