import { checkOptions } from '../commands/arguments'
import type { ClipDefinition, EventDefinition } from '../library/definition'
import type { SheetStates } from '../sheets/sheet'
import type { Animation, BoneData, EventKey } from './objects'
import { readMovement } from './root-motion'
import { findNamed, toData } from './runtime'
import type { SpineData, SpineEventValue } from './types'

/** How `spineStates` reads a skeleton. */
export interface SpineStatesOptions {
  /**
   * The name of a bone. In each animation that moves it, its translation becomes root motion on the channels `x` and
   * `y`, and the skeleton stays in place.
   */
  readonly rootMotion?: string
}

function valueOf({ data, intValue, floatValue, stringValue, volume, balance }: EventKey): SpineEventValue {
  const value = { int: intValue, float: floatValue, string: stringValue ?? '' }
  return data.audioPath ? { ...value, audio: data.audioPath, volume, balance } : value
}

/** The fields of an animation's state, apart from its length. */
export function clipFields(animation: Animation, mover: BoneData | undefined): ClipDefinition<never, never> {
  const events = animation.timelines.flatMap(({ events = [], frames }) =>
    events.map((key, i): EventDefinition => ({ name: key.data.name, at: frames[i], value: valueOf(key) })),
  )
  const curves = mover ? readMovement(animation, mover) : {}
  const rootMotion = Object.keys(curves)
  return {
    animation: animation.name,
    ...(events.length > 0 && { events }),
    ...(rootMotion.length > 0 && { curves, rootMotion }),
  }
}

/**
 * One looping state for each animation of a skeleton, by name, with its events as markers. Spread them into a library's
 * `states`, beside states of your own that name them.
 */
export function spineStates(
  skeletonData: SpineData,
  options?: SpineStatesOptions,
): SheetStates<ClipDefinition<never, never>>
/** The states of a skeleton whose animations' names are given as the type argument, to have them checked and completed. */
export function spineStates<Name extends string>(
  skeletonData: SpineData,
  options?: SpineStatesOptions,
): Record<Name, ClipDefinition<never, never>>
export function spineStates(skeletonData: SpineData, options?: SpineStatesOptions) {
  checkOptions(options, ['rootMotion'])
  const { animations, bones } = toData(skeletonData)
  const mover = options?.rootMotion === undefined ? undefined : findNamed(bones, 'bone', options.rootMotion)
  const states = animations.map((each) => [each.name, { ...clipFields(each, mover), length: each.duration }])
  return Object.fromEntries(states)
}
