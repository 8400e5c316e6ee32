// Preloaded into a build with `--progress jsonl`: it sends itself $SIGNAL at the exact moment that $SIGNAL_AT names.
// That is "manifest", just after that file appears, or a stage: after its first shard, or with $SIGNAL_EARLY at its start.
import fs from "node:fs"
import { syncBuiltinESMExports } from "node:module"

const { SIGNAL = "SIGKILL", SIGNAL_AT } = process.env
let sent = false
function strike() {
  if (sent) return
  sent = true
  // A signal that can be caught comes twice, as it does through a wrapper that passes it on.
  if (SIGNAL !== "SIGKILL") process.once(SIGNAL, () => process.kill(process.pid, SIGNAL))
  process.kill(process.pid, SIGNAL)
}

const write = process.stderr.write.bind(process.stderr)
process.stderr.write = (text, ...rest) => {
  const event = text.startsWith("{") ? JSON.parse(text) : {}
  if (event.stage === SIGNAL_AT && event._tag === "StageAdvanced" && event.total > 1) strike()
  if (event.stage === SIGNAL_AT && event._tag === "StageStarted" && process.env.SIGNAL_EARLY) strike()
  return write(text, ...rest)
}

const { renameSync } = fs
fs.renameSync = (from, to) => {
  renameSync(from, to)
  if (SIGNAL_AT === "manifest" && to.endsWith("manifest.json")) strike()
}
syncBuiltinESMExports()
