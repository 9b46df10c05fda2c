import { createAnimator } from './animator'
import type { Binding } from './binding'
import { createQueueTable } from './event-queue'
import { createDelivery, createEvents, EVENT_TYPES, type Emitter } from './events'
import { Focus, Request } from './focus'
import type { Audience, Observer, Profiler, Tracer } from './hooks'
import { createHops } from './hops'
import type { CompiledLibrary } from './library'
import type { Logic } from './logic'
import { createParameterChanges, type ParameterColumns } from './parameters'
import { createFade, createGhost, createGroup, createKept, createPlayback, createQueued } from './playback'
import { createChanges, createCrossings, createPose, createPoseTable, KNOWN_CHANNELS, showColumns } from './pose'
import { createPool, FIRST_CAPACITY, resized, resizeTable, STRIDE, type Table } from './table'

/** All animation data of one world. */
export class Store {
  /** The public components. `tag` is what games know as `Animator`. */
  readonly tag = {}
  readonly PoseTable = createPoseTable()
  readonly Pose = createPose(this.PoseTable)
  readonly QueueTable = createQueueTable()

  readonly Animator = createAnimator()
  readonly Parameters = new Map<string, ParameterColumns>()
  readonly Playback = createPlayback()
  readonly Group = createGroup()
  readonly Fade = createFade()
  readonly Ghost = createGhost()
  readonly Queued = createQueued()
  readonly Kept = createKept()
  readonly playbacks = createPool(this.Playback, STRIDE)
  readonly groups = createPool(this.Group, STRIDE)
  readonly fades = createPool(this.Fade, STRIDE)
  readonly ghosts = createPool(this.Ghost, STRIDE)
  readonly queued = createPool(this.Queued)
  readonly kept = createPool(this.Kept)
  /** By a library's index of an angle and then by playback: the last difference blended over, or NaN. */
  readonly angles: Float64Array[] = []
  /** Further tables by entity id, which grow with the world. */
  readonly entityTables: Table[] = []

  /** Entities with a finite `wait`. */
  running = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities that may have gone to sleep at the start of a clip, since the last `advanceTime`. */
  starting = new Int32Array(FIRST_CAPACITY / 32)
  /** Within `advanceTime`: entities whose ghosts have faded out. */
  ending = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities that `updateParameters` must visit. */
  steered = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities whose playbacks changed since the last `writePose`. */
  dirty = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities whose channels change on every update, and those among them whose weights do too. */
  moving = new Int32Array(FIRST_CAPACITY / 32)
  fading = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities that had root motion in the last `advanceTime`. */
  displaced = new Int32Array(FIRST_CAPACITY / 32)

  readonly crossings = createCrossings()
  readonly changes = createChanges()
  /** The events that are yet to be fired, and those of the last `fireEvents`. */
  readonly recorded = createEvents()
  readonly fired = createEvents()
  readonly delivery = createDelivery()
  readonly parameterChanges = createParameterChanges()
  /** By entity id, while `delivery.linked`: its first place in `delivery.order`. */
  firstEvent = new Int32Array(0)
  /** Seconds of `dt` that `advanceTime` has covered since the last `fireEvents`. */
  elapsed = 0

  /** Index 0 stays empty. */
  readonly bindings: Binding[] = [undefined as never]
  readonly bindingOf = new Map<CompiledLibrary, Binding>()
  /** The parameters that a game writes in bulk. */
  readonly driven: ParameterColumns[] = []
  readonly hops = createHops()
  readonly emitters: Emitter[] = []
  /** Whether any library has more than one layer. */
  layered = false
  /** Names and event values by id. Id 0 is "none". */
  readonly names: string[] = ['', ...EVENT_TYPES]
  readonly ids = new Map<string, number>(EVENT_TYPES.map((type, index) => [type, index + 1]))
  readonly values: unknown[] = [undefined]

  readonly focus = new Focus()
  readonly request = new Request()
  readonly observers: Observer[] = []
  readonly audience: Audience = {
    prepare: undefined,
    actions: undefined,
    listeners: undefined,
    waits: undefined,
    parameters: undefined,
    settle: undefined,
  }
  /** State that an optional part of the package keeps for this world, under a key of its own. */
  readonly extensions = new Map<unknown, unknown>()
  /** Made by the first `addMachine`. */
  logic: Logic | undefined = undefined
  tracer: Tracer | undefined = undefined
  profiler: Profiler | undefined = undefined
  /** While set, `fireEvents` fills `EventQueue` and runs built-in actions, but calls no game code and settles no wait. */
  silent = false
  /** Set while `fireEvents` runs game code. */
  delivering = false
  /** Errors from inside a system's loop, which `fireEvents` passes to `onError`. */
  readonly errors: unknown[] = []
  onError: (error: unknown) => void = (error) => console.error(error)

  world: object = {}
  /** bitECS's table of components at set-up. `resetWorld` replaces it, which is how a reset shows. */
  registry: unknown = undefined
  /** Stops observing the world. */
  unobserve: (() => void) | undefined = undefined
}

const ENTITY_SETS = ['running', 'starting', 'ending', 'steered', 'dirty', 'moving', 'fading', 'displaced'] as const

/** Makes room for entity ids below `capacity`, which must be a multiple of 32. */
export function reserveEntities(store: Store, capacity: number): void {
  const { Animator, PoseTable } = store
  const old = Animator.capacity
  if (capacity <= old) return
  for (const table of [Animator, PoseTable, ...store.Parameters.values(), ...store.entityTables]) {
    resizeTable(table, capacity)
  }
  for (const [name, columns] of PoseTable.channels) {
    resizeTable(columns, capacity)
    columns.values.fill(KNOWN_CHANNELS.get(name) ?? 0, old)
  }
  Animator.wait.fill(Infinity, old)
  PoseTable.frame.fill(-1, old)
  showColumns(store.Pose, PoseTable)
  for (const key of ENTITY_SETS) store[key] = resized(store[key], capacity / 32)
}

/** The id of a name in this world, made on first use. */
export function intern(store: Store, name: string): number {
  let id = store.ids.get(name)
  if (id === undefined) store.ids.set(name, (id = store.names.push(name) - 1))
  return id
}

/** What an optional part of the package keeps for this world. `create` is the key, and runs once. */
export function extension<T>(store: Store, create: (store: Store) => T): T {
  if (!store.extensions.has(create)) store.extensions.set(create, create(store))
  return store.extensions.get(create) as T
}
