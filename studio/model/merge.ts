import type { LibraryDefinition } from 'bitecs-animation'
import { removeState, renameState } from './edits'
import { lossesOf, type Tuned } from './losses'
import { notesOf, setNotes } from './notes'
import { repair } from './repair'
import { type Fields, own, same } from './states'

type States = LibraryDefinition['states']

/** The fields that say what the art is; they always follow it. */
const OF_THE_ART = ['type', 'frames', 'length', 'animation', 'directions']

function mergeState(tuned: object, before: object, after: object): object {
  const [ours, base, theirs] = [tuned, before, after].map((state) => new Map(Object.entries(state)))
  for (const key of new Set([...base.keys(), ...theirs.keys()])) {
    if (same(base.get(key), theirs.get(key))) continue
    if (!OF_THE_ART.includes(key) && !same(ours.get(key), base.get(key))) continue
    if (theirs.has(key)) ours.set(key, theirs.get(key))
    else ours.delete(key)
  }
  // Durations that were tuned cannot stay beside a rate, nor with another number of frames.
  const [frames, durations] = [ours.get('frames'), ours.get('durations')] as (number[] | undefined)[]
  if (frames && durations) {
    ours.delete('fps')
    ours.set(
      'durations',
      frames.map((_, i) => durations[i] ?? durations.at(-1)),
    )
  }
  return Object.fromEntries(ours)
}

/** Brings a library in line with a new version of its art, and keeps what was tuned by hand. */
export function followArt(definition: LibraryDefinition, before: States, after: States): LibraryDefinition {
  const gone = Object.keys(before).filter((name) => !own(after, name))
  const kept = gone.reduce(removeState, definition)
  const states = new Map<string, object>(Object.entries(kept.states))
  for (const [name, state] of Object.entries(after)) {
    const [tuned, old] = [states.get(name), own(before, name)]
    if (tuned && old) states.set(name, mergeState(tuned, old, state))
    else if (!tuned && !old) states.set(name, state)
  }
  return { ...kept, states: Object.fromEntries(states) }
}

export function renameTuned({ definition, states = {} }: Tuned, from: string, to: string): Required<Tuned> {
  return { definition: renameState(definition, from, to), states: renameState({ states }, from, to).states }
}

/** Follows renamed tags: a state that is gone is the new one that shows the same, or else the one in its place. */
function followRenames(tuned: Required<Tuned>, after: States, notes: string[]): Required<Tuned> {
  const shown = ({ frames, directions, length }: Fields) => frames ?? directions ?? length
  const showsSame = (from: string, to: string) => same(shown(tuned.states[from]), shown(after[to]))
  const inPlace = (from: string, to: string) =>
    Object.keys(tuned.states).indexOf(from) === Object.keys(after).indexOf(to) &&
    tuned.states[from].type === after[to].type
  // A set shows the same once its directions have their new names.
  for (const matches of [showsSame, showsSame, inPlace]) {
    for (const from of Object.keys(tuned.states).filter((name) => !own(after, name))) {
      const free = (name: string) => !own(tuned.states, name) && !own(tuned.definition.states, name)
      const to = Object.keys(after).find((name) => free(name) && matches(from, name))
      if (to === undefined) continue
      if (!same(own(tuned.definition.states, from), tuned.states[from]))
        notes.push(`"${from}" is now "${to}", and keeps its tuning.`)
      tuned = renameTuned(tuned, from, to)
    }
  }
  return tuned
}

/** A sheet's frames get new numbers when a tag before them grows or shrinks. Frames picked by hand, and marks, follow. */
function followFrames({ definition, states }: Required<Tuned>, after: States) {
  const [moved, gone] = [new Map<number, number>(), new Set<number>()]
  for (const [name, state] of Object.entries<Fields>(states)) {
    const now = own<Fields>(after, name)?.frames
    state.frames?.forEach((frame, i) => (now?.[i] === undefined ? gone.add(frame) : moved.set(frame, now[i])))
  }
  const follow = (frame: number) => moved.get(frame) ?? (gone.has(frame) ? undefined : frame)
  const losses: string[] = []
  const picked = Object.entries<Fields>(definition.states).map(([name, state]) => {
    if (!state.frames || same(state.frames, own<Fields>(states, name)?.frames)) return [name, state]
    const stays = (_: number, i: number) => follow(state.frames?.[i] ?? 0) !== undefined
    if (!state.frames.every(stays)) losses.push(`${name}: the frames that the art no longer has`)
    const durations = state.durations && { durations: state.durations.filter(stays) }
    return [name, { ...state, frames: state.frames.filter(stays).map(follow), ...durations }]
  })
  const marks = Object.entries(notesOf(definition).marks ?? {}).flatMap(([frame, drawn]) => {
    if (follow(+frame) !== undefined) return [[follow(+frame), drawn]]
    losses.push(`What is drawn on frame ${frame}`)
    return []
  })
  const followed = { ...definition, states: Object.fromEntries(picked) }
  return { definition: setNotes(followed, { marks: Object.fromEntries(marks) }), losses }
}

export interface Carried {
  readonly definition: LibraryDefinition
  readonly losses: readonly string[]
  readonly notes: readonly string[]
}

/** As `followArt`, but the result compiles, and whatever had to go for that is named. */
export function fitToArt(tuned: Required<Tuned>, after: States): Carried {
  const definition = repair(followArt(tuned.definition, tuned.states, after))
  return { definition, losses: lossesOf(tuned, definition), notes: [] }
}

/** Carries a library over to a new export of its art, in which tags may have new names and frames new numbers. */
export function carryOver(tuned: Required<Tuned>, after: States): Carried {
  const notes: string[] = []
  const renamed = followRenames(tuned, after, notes)
  const moved = followFrames(renamed, after)
  const { definition, losses } = fitToArt({ ...renamed, definition: moved.definition }, after)
  return { definition, losses: [...moved.losses, ...losses], notes }
}
