import { Texture } from 'pixi.js'
import { refuse } from '../adapter/checks'
import type { Direction, StateDefinition } from '../library/definition'
import type { Sheet } from '../sheets/sheet'
import type { LoadedSheet } from './texture-sheet'

type States = Sheet<StateDefinition>['states']

const stateOf = (states: States, name?: string) =>
  name !== undefined && Object.hasOwn(states, name) ? states[name] : undefined

const framesOf = (state?: StateDefinition) => (state && 'frames' in state && state.frames) || []

function clipToward(states: States, set: StateDefinition | undefined, direction: Direction) {
  const child = set?.type === 'directional' ? set.directions?.[direction] : undefined
  return stateOf(states, typeof child === 'object' ? child.state : child)
}

/**
 * The textures of `other`, listed by the frames of `sheet`, so that a library made from `sheet` can wear it however the
 * two were packed. A frame is matched by its state's name, or its set's name and direction, and by its position in the
 * state. One with no match gets `Texture.EMPTY`, and draws nothing.
 */
export function skinFor(sheet: Sheet<StateDefinition>, other: LoadedSheet<StateDefinition>): Texture[] {
  if (!sheet?.states || !Array.isArray(sheet.frames)) refuse('a sheet', sheet)
  if (!other?.states || !Array.isArray(other.textures)) refuse('a sheet with textures, as loadSheet gives it', other)
  const skin = sheet.frames.map((): Texture => Texture.EMPTY)

  function match(own?: StateDefinition, theirs?: StateDefinition): void {
    framesOf(own).forEach((frame, i) => {
      if (skin[frame] === Texture.EMPTY) skin[frame] = other.textures[framesOf(theirs)[i]] ?? Texture.EMPTY
    })
  }

  for (const [name, own] of Object.entries(sheet.states)) {
    const theirs = stateOf(other.states, name)
    match(own, theirs)
    for (const direction of Object.keys((own.type === 'directional' && own.directions) || {}) as Direction[]) {
      match(clipToward(sheet.states, own, direction), clipToward(other.states, theirs, direction))
    }
  }
  if (skin.every((texture) => texture === Texture.EMPTY)) {
    refuse('sheets with a state in common', Object.keys(other.states).join(', '))
  }
  return skin
}
