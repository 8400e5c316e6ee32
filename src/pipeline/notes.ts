/** How the notes of shards and stages add up to those of a build. */
import type { Note } from "./stage.js"

export type Notes = Readonly<Record<string, Note>>

export interface Noted {
  /** A stage's own notes over those of all stages before it. */
  readonly notes: Notes
  readonly ownNotes: Notes
}

export const notesOf = (stages: Record<string, Noted>): Notes =>
  Object.assign({}, ...Object.values(stages).map(({ notes }) => notes))

export function stageNotes(inputs: Record<string, Noted>, shards: ReadonlyArray<{ readonly notes: Notes }>): Noted {
  const ownNotes: Record<string, Note> = {}
  for (const [key, value] of shards.flatMap(({ notes }) => Object.entries(notes))) {
    const before = ownNotes[key]
    ownNotes[key] = typeof value === "number" && typeof before === "number" ? before + value : value
  }
  return { notes: { ...notesOf(inputs), ...ownNotes }, ownNotes }
}

/** A member that comes early in its round knows only the notes of the round before, so it takes the verdict's. */
export const withVerdict = <Member extends Noted>(member: Member, verdict: Noted): Member => ({
  ...member,
  notes: { ...member.notes, ...verdict.notes, ...member.ownNotes },
})
