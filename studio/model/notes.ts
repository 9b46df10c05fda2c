// What the studio keeps in a library's `studio` field, which the runtime ignores.
import type { Json, LibraryDefinition } from 'bitecs-animation'
import type { GridLayout, Point, Rect } from 'bitecs-animation/sheets'
import * as v from 'valibot'

/** What was drawn on one frame, in the pixels of its untrimmed size. */
export interface Marks {
  readonly anchor?: Point
  readonly hitboxes?: Readonly<Record<string, Rect>>
  readonly points?: Readonly<Record<string, Point>>
}

export interface Notes {
  /** By the number of the frame. */
  readonly marks?: Readonly<Record<string, Marks>>
  /** Where each controller's states lie in its graph. A state that no transition names yet is only here. */
  readonly graphs?: Readonly<Record<string, Readonly<Record<string, Point>>>>

  // In a file only. An open project has these in its art.
  readonly grid?: GridLayout
  /** The paths of the art's files, from the library's folder. */
  readonly art?: readonly string[]
  /** The art's states when the file was saved, which tells tuning from a later change of the art. */
  readonly states?: LibraryDefinition['states']
}

const point = v.object({ x: v.number(), y: v.number() })
const rect = v.object({ ...point.entries, width: v.number(), height: v.number() })
const byName = <Schema extends v.GenericSchema>(schema: Schema) => v.optional(v.record(v.string(), schema))
const schema = v.object({
  marks: byName(v.object({ anchor: v.optional(point), hitboxes: byName(rect), points: byName(point) })),
  graphs: byName(v.record(v.string(), point)),
  grid: v.optional(v.object({})),
  art: v.optional(v.array(v.string())),
  states: byName(v.object({})),
})

export function notesOf(definition: LibraryDefinition): Notes {
  return (definition.studio ?? {}) as Notes
}

export function checkNotes(definition: LibraryDefinition): void {
  const { issues } = v.safeParse(schema, notesOf(definition))
  if (issues) throw new Error(`studio.${v.getDotPath(issues[0]) ?? ''} is not as the studio wrote it.`)
}

/** A note that is undefined or empty goes, and with the last of them the field. */
export function setNotes(definition: LibraryDefinition, changes: Notes): LibraryDefinition {
  const notes = Object.entries({ ...notesOf(definition), ...changes }).filter(
    ([, note]) => note && Object.keys(note).length > 0,
  )
  const next = { ...definition, studio: Object.fromEntries(notes) as Json | undefined }
  if (notes.length === 0) delete next.studio
  return next
}
