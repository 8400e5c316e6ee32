import { createHash } from "node:crypto"

const digest = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16)

function orRefusal(ask) {
  try {
    return ask()
  } catch (error) {
    if (error._tag !== "UsageError") throw error
    return "not offered"
  }
}

/** Digests of all that open tables answer, for every node and pair. It closes them. */
export function behaviour(tables) {
  const names = [...tables.nodes()]
  const pairs = (ask) => orRefusal(() => digest(names.map((from) => names.map((to) => ask(from, to)))))
  const answers = {
    nodes: digest(
      names.map((name) => [name, [...tables.address(name)], tables.neighbors(name), tables.stretchBound(name)]),
    ),
    tables: digest(names.map((name) => [...tables.table(name)])),
    routes: pairs((from, to) => tables.route(from, to).path),
    handshakes: pairs((from, to) => tables.route(from, to, { handshake: true }).handshake?.path),
    distances: pairs((from, to) => tables.distance(from, to)),
  }
  tables.close()
  return answers
}
