/** Every command, in the order of the help. A command's file is light: it imports its work when it runs. */
import { buildCommand } from "./build.js"
import { compareCommand } from "./compare.js"
import { diameterCommand } from "./diameter.js"
import { diffCommand } from "./diff.js"
import { distanceCommand } from "./distance.js"
import { exportCommand } from "./export.js"
import { generateCommand } from "./generate.js"
import { infoCommand } from "./info.js"
import { matrixCommand } from "./matrix.js"
import { reportCommand } from "./report.js"
import { routeCommand } from "./route.js"
import { schemesCommand } from "./schemes.js"
import { simulateCommand } from "./simulate.js"
import { spannerCommand } from "./spanner.js"
import { statusCommand } from "./status.js"
import { steinerCommand } from "./steiner.js"
import { trafficCommand } from "./traffic.js"
import { verifyCommand } from "./verify.js"
import { workerCommand } from "./worker.js"

export const commands = [
  // Build.
  buildCommand,
  statusCommand,
  verifyCommand,
  diffCommand,
  workerCommand,
  // Use.
  routeCommand,
  distanceCommand,
  matrixCommand,
  trafficCommand,
  exportCommand,
  // Decide.
  schemesCommand,
  compareCommand,
  reportCommand,
  // Graphs.
  infoCommand,
  generateCommand,
  spannerCommand,
  // Distributed algorithms.
  simulateCommand,
  diameterCommand,
  steinerCommand,
] as const
