/** Forwarding by Thorup–Zwick tables with three levels or more. A first packet's header is the address, unchanged. */
import { ByteReader, ByteWriter } from "../../tables/codecs/bytes.js"
import { DELIVER, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../tables/router.js"
import { type Course, readCourse, writeCourse } from "../parts/levels/course.js"
import { agreedCourse } from "../parts/levels/handshake.js"
import { LevelTable } from "../parts/levels/level-table.js"
import { reaches } from "../parts/place.js"
import { ARRIVED } from "../parts/trees/step.js"

function tableOf({ own, degree }: Table): LevelTable {
  const reader = new ByteReader(own)
  const table = new LevelTable(reader, degree)
  reader.end()
  return table
}

function courseOf(header: Uint8Array): Course {
  const reader = new ByteReader(header)
  const course = readCourse(reader)
  reader.end()
  return course
}

const headerOf = (course: Course): Uint8Array => writeCourse(new ByteWriter(), course).toBytes()

function forward(table: LevelTable, header: Uint8Array): Step {
  const course = courseOf(header)
  if (!reaches(table.place, course.node)) return UNREACHABLE
  const changes = course.turn !== undefined
  const port = table.step(course)
  return port === ARRIVED ? DELIVER : forwardOn(port, changes ? headerOf(course) : header)
}

export const levelLayout: Layout = {
  code: 3,
  open(bytes) {
    const table = tableOf(bytes)
    const step = (header: Uint8Array): Step => forward(table, header)
    return { send: step, forward: step }
  },
  entries: (table) => tableOf(table).entries(),
  describeAddress(address) {
    const { node, legs } = courseOf(address)
    const fields = legs.flatMap(({ level, pivot, label }) => [
      [`pivot${level}`, pivot],
      [`number${level}`, label.number],
      [`lightPorts${level}`, label.lightPorts],
    ])
    return { node, ...Object.fromEntries(fields) }
  },
  handshake(source, target) {
    const course = agreedCourse(tableOf(source.table), courseOf(target.address), () => tableOf(target.table))
    // The whole address does at least as well as one of its legs.
    return course.legs.length > 0 ? target.address : headerOf(course)
  },
}
