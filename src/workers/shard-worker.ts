/** The entry of a worker thread. It loads the stages of the scheme that it is asked to run, and no Effect. */
import { planOf } from "../schemes/registry.js"
import { serveShards } from "./shard-service.js"

export default serveShards(planOf)
