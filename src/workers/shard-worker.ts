/** The entry of a worker thread. It loads the stages of the scheme that it is asked to run, and no Effect. */
import { planOf } from "../schemes/registry.js"
// The default scheme's stages, and with them the kernels that most schemes share, load while the graph does.
import "../schemes/thorup-zwick/plan.js"
import { serveShards } from "./shard-service.js"

export default serveShards(planOf)
