/** Every command, by task, in the order of the help. A command's file is light: its library function loads the work. */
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
  { group: "Build tables", commands: [buildCommand, statusCommand, verifyCommand, diffCommand, workerCommand] },
  { group: "Use them", commands: [routeCommand, distanceCommand, matrixCommand, trafficCommand, exportCommand] },
  { group: "Choose a scheme", commands: [schemesCommand, compareCommand, reportCommand] },
  {
    group: "Study a graph",
    commands: [infoCommand, generateCommand, spannerCommand, diameterCommand, steinerCommand, simulateCommand],
  },
] as const
