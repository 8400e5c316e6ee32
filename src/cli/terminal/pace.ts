/**
 * When a stage will end, if that can be told. A stage waits behind others, sets itself up, and shares the threads, so
 * its mean pace since it started says little. Only a stretch in which it ran alone and evenly counts.
 */

/** How many advances make a stretch: at least, and at most. */
const [FEWEST, MOST] = [8, 200]
const SHORTEST_MS = 1000
/** The two halves of a stretch may differ in pace by this factor, and a pause may be this many usual gaps. */
const EVEN = 1.5
const PAUSE = 5

export class Pace {
  private marks: Array<{ readonly ms: number; readonly done: number }> = []

  advance(ms: number, done: number): void {
    if (this.marks.push({ ms, done }) > MOST) this.marks = this.marks.filter((_, at) => at % 2 === 0)
  }

  /** What went before no longer tells: another stage has had the threads, or shards were reused. */
  forget(): void {
    this.marks = []
  }

  secondsLeft(now: number, total: number): number | undefined {
    const { marks } = this
    if (marks.length < FEWEST) return undefined
    const [first, middle, last] = [marks[0], marks[marks.length >> 1], marks[marks.length - 1]]
    const span = last.ms - first.ms
    const [early, late] = [
      (middle.ms - first.ms) / (middle.done - first.done),
      (last.ms - middle.ms) / (last.done - middle.done),
    ]
    const isSteady = early <= EVEN * late && late <= EVEN * early && now - last.ms <= (PAUSE * span) / marks.length
    return isSteady && span >= SHORTEST_MS ? (late * Math.max(0, total - last.done)) / 1000 : undefined
  }
}
