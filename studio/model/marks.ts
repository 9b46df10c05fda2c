import type { LibraryDefinition } from 'bitecs-animation'
import type { Point, Rect } from 'bitecs-animation/sheets'
import { patch } from './edits'
import { type Marks, notesOf, setNotes } from './notes'

/** One thing on a frame. Without a shape, it is taken away. */
export type Mark =
  | { readonly kind: 'anchor'; readonly name?: undefined; readonly shape?: Point }
  | { readonly kind: 'points'; readonly name: string; readonly shape?: Point }
  | { readonly kind: 'hitboxes'; readonly name: string; readonly shape?: Rect }

const unlessEmpty = <Value extends object>(value: Value) => (Object.keys(value).length > 0 ? value : undefined)

function withMark(marks: Marks, { kind, name, shape }: Mark): Marks {
  if (kind === 'anchor') return patch(marks, { anchor: shape })
  if (name === '') throw new Error('Give it a name first.')
  return patch(marks, { [kind]: unlessEmpty(patch(marks[kind] ?? {}, { [name]: shape })) })
}

export function setMark(definition: LibraryDefinition, frames: readonly number[], mark: Mark): LibraryDefinition {
  const { marks = {} } = notesOf(definition)
  const changes = Object.fromEntries(frames.map((frame) => [frame, unlessEmpty(withMark(marks[frame] ?? {}, mark))]))
  return setNotes(definition, { marks: patch(marks, changes) })
}
