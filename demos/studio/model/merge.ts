import type { LibraryDefinition } from 'bitecs-animation'
import { removeState } from './edits'
import { own } from './states'

type States = LibraryDefinition['states']

/** The fields that say what the art is; they always follow it. */
const OF_THE_ART = ['type', 'frames', 'fps', 'durations', 'length', 'animation', 'directions']

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b)
}

function mergeState(tuned: object, before: object, after: object): object {
  const [ours, base, theirs] = [tuned, before, after].map((state) => new Map(Object.entries(state)))
  for (const key of new Set([...base.keys(), ...theirs.keys()])) {
    if (same(base.get(key), theirs.get(key))) continue
    if (!OF_THE_ART.includes(key) && !same(ours.get(key), base.get(key))) continue
    if (theirs.has(key)) ours.set(key, theirs.get(key))
    else ours.delete(key)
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
