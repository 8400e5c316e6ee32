// Forwarding decisions a second, over the hops of real routes through finished tables.
//
//   node bench/forward.js <dir> [routes]
import { createRouter } from "hopwise/forward"
import { openTables } from "hopwise/promises"
import { randomBelow, randomStream } from "#base/random.js"
import { median, round } from "./timing.js"

const [dir, routes = "1000"] = process.argv.slice(2)
const tables = await openTables(dir)
const names = [...tables.nodes()]
const random = randomStream("bench")
const anyNode = () => names[randomBelow(random, names.length)]

const routers = new Map()
function routerAt(name) {
  if (!routers.has(name)) routers.set(name, createRouter(tables.table(name)))
  return routers.get(name)
}

const hops = []
for (let route = 0; route < Number(routes); route++) {
  let at = anyNode()
  for (
    let step = routerAt(at).send(tables.address(anyNode()));
    step._tag === "Forward";
    step = routerAt(at).forward(step.header)
  ) {
    at = tables.neighbors(at)[step.port]
    hops.push({ router: routerAt(at), header: step.header })
  }
}

const rates = Array.from({ length: 9 }, () => {
  const start = performance.now()
  let decisions = 0
  while (performance.now() - start < 200)
    for (const { router, header } of hops) if (router.forward(header)._tag) decisions++
  return decisions / (performance.now() - start) / 1000
})
console.log(
  `${tables.info.scheme}: ${round(median(rates), 1)} million decisions a second, over ${hops.length} hops at ${routers.size} routers`,
)
tables.close()
