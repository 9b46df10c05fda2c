import { Flip } from './library'
import { FIRST_CAPACITY } from './table'

/**
 * What each entity looks like, by entity id. Columns are replaced as the world grows, so read them from this object
 * each frame and do not keep them.
 */
export interface PoseComponent {
  /** The frame to show; −1 until one has shown. */
  readonly frame: Int32Array
  /** 1 when the frame is mirrored. */
  readonly flipX: Uint8Array
  readonly flipY: Uint8Array
  /** The `nameToId` of the base layer's current state, or 0. It is not enumerable, so bitECS's serializers leave it out. */
  readonly state: Int32Array
  /** An offset, 0 by default. */
  readonly x: Float64Array
  readonly y: Float64Array
  /** In radians, 0 by default. */
  readonly rotation: Float64Array
  /** A factor, 1 by default. */
  readonly scaleX: Float64Array
  readonly scaleY: Float64Array
  readonly alpha: Float64Array
  /** `0xrrggbb`, white by default. */
  readonly tint: Float64Array
  /** How far the entity is drawn towards `flashColor`, from 0 to 1. bitECS's serializers leave both out. */
  readonly flash: Float64Array
  /** `0xrrggbb`, white by default. */
  readonly flashColor: Float64Array
}

/** The channels that need no declaration, with their defaults. */
export const KNOWN_CHANNELS: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ['x', 0],
  ['y', 0],
  ['rotation', 0],
  ['scaleX', 1],
  ['scaleY', 1],
  ['alpha', 1],
  ['tint', 0xffffff],
  ['flash', 0],
  ['flashColor', 0xffffff],
])

/** A library may declare these two as channels of its own, of any kind. */
export function isFlash(name: string): boolean {
  return name === 'flash' || name === 'flashColor'
}

/** The columns of one channel, shared by all libraries of a world that use its name. */
export interface ChannelColumns {
  capacity: number
  values: Float64Array
  /** This update's root motion. Enabled by a state that has some. */
  motion: Float64Array
  /** Whether a library of this world declares or animates it. If not, all its values are the default. */
  animated: boolean
}

const COLUMNS = Symbol('columns')

/** The storage behind `Pose`. */
export function createPoseTable(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    frame: new Int32Array(n).fill(-1),
    flipX: new Uint8Array(n),
    flipY: new Uint8Array(n),
    state: new Int32Array(n),
    channels: new Map<string, ChannelColumns>(),
  }
}

export type PoseTable = ReturnType<typeof createPoseTable>

/** Sets an entity's frame, and its flips from `Flip` bits. */
export function setFrame(table: PoseTable, eid: number, frame: number, flip: number): void {
  table.frame[eid] = frame
  table.flipX[eid] = flip & Flip.X
  table.flipY[eid] = flip & Flip.Y ? 1 : 0
}

/** An entity's flips as `Flip` bits. */
export function flipOf({ flipX, flipY }: PoseTable, eid: number): number {
  return flipX[eid] * Flip.X + flipY[eid] * Flip.Y
}

/** A channel's columns, made on first use so that a world pays only for those that it animates or reads. */
export function channelColumns(table: PoseTable, name: string): ChannelColumns {
  let columns = table.channels.get(name)
  if (!columns) {
    const values = new Float64Array(table.capacity).fill(KNOWN_CHANNELS.get(name) ?? 0)
    columns = { capacity: table.capacity, values, motion: new Float64Array(0), animated: false }
    table.channels.set(name, columns)
  }
  return columns
}

interface View {
  [COLUMNS]: { table: PoseTable; known: (ChannelColumns | undefined)[] }
}

// All worlds share these getters, which lets V8 give every Pose one shape and inline them in a game's loops.
const channelGetters = /* @__PURE__ */ Array.from(KNOWN_CHANNELS.keys(), (name, index) => ({
  name,
  get(this: View) {
    const { table, known } = this[COLUMNS]
    return (known[index] ??= channelColumns(table, name)).values
  },
}))

/** The public component. Its frame columns are plain fields, which `showColumns` must renew after growth. */
export function createPose(table: PoseTable): PoseComponent {
  const pose = { frame: table.frame, flipX: table.flipX, flipY: table.flipY }
  Object.defineProperty(pose, 'state', { value: table.state, writable: true })
  Object.defineProperty(pose, COLUMNS, { value: { table, known: [] } })
  // bitECS's serializers write the enumerable columns in order, so one more would make what they wrote unreadable.
  for (const { name, get } of channelGetters) Object.defineProperty(pose, name, { get, enumerable: !isFlash(name) })
  return pose as unknown as PoseComponent
}

export function showColumns(pose: PoseComponent, { frame, flipX, flipY, state }: PoseTable): void {
  Object.assign(pose, { frame, flipX, flipY, state })
}

/**
 * The entities whose pose the last `writePose` may have changed; one can be listed twice. An adapter that last saw
 * `version − 1` need visit only these. One that is further behind must visit all of its entities. The first
 * `crossed` are listed for a change of frame alone.
 */
export function createChanges(n = FIRST_CAPACITY) {
  return { capacity: n, count: 0, crossed: 0, version: 0, eid: new Int32Array(n) }
}

/** The frames that entities' own solo rows have reached, in order of id, on their way from `advanceTime` to `writePose`. */
export function createCrossings(n = FIRST_CAPACITY) {
  return { capacity: n, count: 0, eid: new Int32Array(n), frame: new Int32Array(n) }
}
