import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { channelColumns, KNOWN_CHANNELS, type ChannelColumns } from '../../components/pose'
import type { Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { enableColumn } from '../../components/table'
import { animatedStore, storeOf } from '../../components/world'
import { describeLibrary } from '../library/handles'
import { badArgument } from './arguments'

function unknownChannel(name: string, place: string, declared: Iterable<string>): AnimationError {
  if (typeof name !== 'string') return badArgument('channel', name, 'a name')
  const hint = suggest(name, [...KNOWN_CHANNELS.keys(), ...declared]) || '.'
  return new AnimationError('unknown-name', `No channel ${show(name)} in ${place}${hint}`)
}

/** Undefined for a known channel that the entity's library does not use. */
function entityChannel(store: Store, eid: number, name: string): ChannelColumns | undefined {
  const { library, channels } = store.bindings[store.Animator.library[eid]]
  for (let i = 0; i < channels.length; i++) if (library.channels[i].name === name) return channels[i]
  if (KNOWN_CHANNELS.has(name)) return undefined
  throw unknownChannel(
    name,
    describeLibrary(library),
    library.channels.map((channel) => channel.name),
  )
}

function worldChannel({ PoseTable }: Store, name: string): ChannelColumns {
  if (KNOWN_CHANNELS.has(name) || PoseTable.channels.has(name)) return channelColumns(PoseTable, name)
  throw unknownChannel(name, 'any library that an entity of this world has used', PoseTable.channels.keys())
}

/** A channel's value as of the last update. Angles are in radians, and colours `0xrrggbb`. */
export function getChannel(world: World, eid: number, name: string): number {
  return entityChannel(animatedStore(world, eid), eid, name)?.values[eid] ?? KNOWN_CHANNELS.get(name) ?? 0
}

/** A channel's values by entity id, for reading in bulk. Ask for it each frame, since growth replaces it. */
export function channelColumn(world: World, name: string): Float64Array {
  return worldChannel(storeOf(world), name).values
}

/** How far the states that name a channel in `rootMotion` moved it during the last update. */
export function getRootMotion(world: World, eid: number, channel: string): number {
  const motion = entityChannel(animatedStore(world, eid), eid, channel)?.motion
  return motion?.length ? motion[eid] : 0
}

/** The last update's root motion of a channel, by entity id. Ask for it each frame, since growth replaces it. */
export function rootMotionColumn(world: World, channel: string): Float64Array {
  const columns = worldChannel(storeOf(world), channel)
  enableColumn(columns, 'motion')
  return columns.motion
}
