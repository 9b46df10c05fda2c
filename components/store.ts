import { AnimatorFlag, createAnimator } from './animator'
import type { Binding, Room } from './binding'
import { createQueueTable } from './event-queue'
import { createDelivery, createEvents, EVENT_TYPES, type Emitter } from './events'
import { ALL_LAYERS, type Audience, type Observer, type Profiler, type Tracer } from './hooks'
import type { CompiledLibrary, Node, Parameter, Transition } from './library'
import type { Logic } from './logic'
import { createParameterChanges, createParameterColumns, type ParameterColumns } from './parameters'
import { createFade, createGroup, createKept, createPlayback, createQueued } from './playback'
import type { Playing } from './playing'
import { createChanges, createCrossings, createPose, createPoseTable, KNOWN_CHANNELS, showColumns } from './pose'
import { Request } from './request'
import { createSolo } from './solo'
import { createStops } from './stops'
import { createPool, FIRST_CAPACITY, reservePool, resized, resizeTable, STRIDE, type Table } from './table'

/** All animation data of one world. */
export class Store {
  /** The public components. `tag` is what games know as `Animator`. */
  readonly tag = {}
  readonly PoseTable = createPoseTable()
  readonly Pose = createPose(this.PoseTable)
  readonly QueueTable = createQueueTable()

  readonly Animator = createAnimator()
  readonly Parameters = new Map<string, ParameterColumns>()
  readonly Solo = createSolo()
  readonly Playback = createPlayback()
  readonly Group = createGroup()
  readonly Fade = createFade()
  readonly Queued = createQueued()
  readonly Kept = createKept()
  readonly solos = createPool(this.Solo, 1, FIRST_CAPACITY)
  readonly playbacks = createPool(this.Playback, STRIDE)
  readonly groups = createPool(this.Group, STRIDE)
  readonly fades = createPool(this.Fade, STRIDE)
  readonly queued = createPool(this.Queued)
  readonly kept = createPool(this.Kept)
  /** By a library's index of an angle and then by row: the last difference blended over, or NaN. */
  readonly angles = { solo: [] as Float64Array[], tree: [] as Float64Array[] }
  /** Further tables by entity id, which grow with the world. */
  readonly entityTables: Table[] = []

  /** Entities with a finite `Animator.wait`. */
  running = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities whose own solo row is in use, and those with a row that may not have left its start. */
  ticking = new Int32Array(FIRST_CAPACITY / 32)
  starting = new Int32Array(FIRST_CAPACITY / 32)
  /** Within `advanceTime`: entities that need a step. */
  due = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities that `updateParameters` must visit. */
  steered = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities whose pose may have changed since the last `writePose`. */
  dirty = new Int32Array(FIRST_CAPACITY / 32)
  /** Those among them whose frames `advanceTime` has brought up, and no command has put into the pose since. */
  stepped = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities whose channels change on every update, and entities with channels whose weights do. */
  moving = new Int32Array(FIRST_CAPACITY / 32)
  fading = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities that had root motion in the last `advanceTime`. */
  displaced = new Int32Array(FIRST_CAPACITY / 32)
  /** Entities that are frozen, or thawed in the last `advanceTime`; and what counts them down, set by the first `freeze`. */
  frozen = new Int32Array(FIRST_CAPACITY / 32)
  thaw: ((store: Store, dt: number, step: (store: Store, eid: number, dt: number) => void) => void) | undefined =
    undefined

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

  /** Index 0 stays empty, and so does that of a library that the world has let go of. */
  readonly bindings: Binding[] = [undefined as never]
  readonly bindingOf = new Map<CompiledLibrary, Binding>()

  // What only some calls need is set by those, so that a bundle without them leaves it out.
  /** Set once the world has let go of a library, whose room the next can take. */
  findRoom: ((store: Store, library: CompiledLibrary) => Room) | undefined = undefined
  /** Set by the first `travel`: the transition that a controller's playback takes next on its journey. */
  nextLeg: ((entity: Entity, row: number) => Transition | undefined) | undefined = undefined
  /** Set by the first `parameterColumn`: checks what the game has written there, and puts those entities in `steered`. */
  findWrites: ((store: Store) => void) | undefined = undefined
  /** Set by the first `onParameter`: adds a change to `parameterChanges`. */
  noteParameter: ((entity: Entity, parameter: Parameter, previous: { value: number }) => void) | undefined = undefined
  /** Set once anything is queued: the node of the first in a layer's queue, whose options it puts into the request. */
  peekQueued!: (entity: Entity, layer: number, request: Request) => Node
  /** Set by the first change of library, to see when the old one can go. */
  afterEvents: (() => void) | undefined = undefined
  onRollback: (() => void) | undefined = undefined
  /** How many ticks all rollback rings have saved. */
  ticksSaved = 0
  /** The library that each prefab's instances get. */
  readonly prefabs = new Map<number, object>()
  readonly stops = createStops()
  readonly emitters: Emitter[] = []
  /** Whether any library has more than one layer. */
  layered = false
  /** Names and event values by id. Id 0 is "none". */
  readonly names: string[] = ['', ...EVENT_TYPES]
  readonly ids = new Map<string, number>(EVENT_TYPES.map((type, index) => [type, index + 1]))
  readonly values: unknown[] = [undefined]

  /** Keeps every entity a tree, which tests hold the solo form against. */
  onlyTrees = false

  /** Objects that are reused, so that a visit, a start and a reading allocate nothing. */
  readonly entity: Entity = new Entity(this)
  readonly request = new Request()
  readonly playing: Playing[] = []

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

/** The entity that a command or a system is at, with the tables that hold it. It lasts until the next visit. */
export class Entity {
  eid = 0
  binding!: Binding
  library!: CompiledLibrary
  /** Whether a command is at work, not a system. */
  commanded = true
  /** The index of the one layer that it changes, if it has said so; see `History`. */
  layer = ALL_LAYERS
  /** When what is recorded happens, in seconds of `dt` since the last `fireEvents`. */
  at = NaN
  /** Seconds of the entity's time from where its fades and its tree stand to then: below 0 while it sleeps. */
  ahead = NaN
  /** Seconds of `dt` from then to the present, which is what solo rows count down from. */
  late = NaN
  /** Hand-overs in this visit. */
  handOvers = 0

  readonly store: Store
  readonly Animator: Store['Animator']
  readonly Solo: Store['Solo']
  readonly Playback: Store['Playback']
  readonly Group: Store['Group']
  readonly Fade: Store['Fade']

  constructor(store: Store) {
    this.store = store
    this.Animator = store.Animator
    this.Solo = store.Solo
    this.Playback = store.Playback
    this.Group = store.Group
    this.Fade = store.Fade
  }
}

/** Turns to an entity as it is now, for a command or a reader, or else for a system. */
export function visit(store: Store, eid: number, commanded = true): Entity {
  const { entity, Animator } = store
  const binding = store.bindings[Animator.library[eid]]
  const wait = Animator.wait[eid]
  if (entity.binding !== binding) {
    entity.binding = binding
    entity.library = binding.library
  }
  entity.eid = eid
  entity.commanded = commanded
  entity.layer = ALL_LAYERS
  entity.at = store.elapsed
  entity.ahead = wait > 0 && wait < Infinity ? -wait * Math.abs(Animator.speed[eid]) : 0
  entity.late = 0
  entity.handOvers = 0
  return entity
}

export function isTree({ Animator, eid }: Entity): boolean {
  return (Animator.flags[eid] & AnimatorFlag.Tree) !== 0
}

const ENTITY_SETS = [
  'running',
  'ticking',
  'starting',
  'due',
  'stepped',
  'steered',
  'dirty',
  'moving',
  'fading',
  'displaced',
  'frozen',
] as const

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
  moveSoloPool(store)
}

/** Moves the pooled solo rows up, if there are now ids whose own rows they are in the way of. */
export function moveSoloPool({ Animator, Solo, solos, angles }: Store): void {
  const { start, end } = solos
  const shift = Animator.capacity - start
  if (shift === 0) return
  reservePool(solos, end + shift)
  angles.solo.forEach((column, i) => (angles.solo[i] = resized(column, Solo.capacity)))
  for (const links of [Solo.next, Animator.first]) {
    for (let i = 0; i < Math.min(end, links.length); i++) {
      const isSolo = links === Solo.next || !(Animator.flags[i] & AnimatorFlag.Tree)
      if (isSolo && links[i] >= start) links[i] += shift
    }
  }
  for (const column of [...Object.values(Solo), ...angles.solo]) {
    if (typeof column !== 'number') column.copyWithin(start + shift, start, end).fill(0, start, start + shift)
  }
  Solo.wait.fill(Infinity, start, start + shift)
  solos.free &&= solos.free + shift
  solos.start += shift
  solos.end += shift
}

/** A parameter's columns, made on first use. */
export function parameterColumns({ Parameters, Animator }: Store, name: string): ParameterColumns {
  let columns = Parameters.get(name)
  if (!columns) Parameters.set(name, (columns = createParameterColumns(name, Animator.capacity)))
  return columns
}

/** The id of a name in this world, made on first use. */
export function intern(store: Store, name: string): number {
  let id = store.ids.get(name)
  if (id === undefined) store.ids.set(name, (id = store.names.push(name) - 1))
  return id
}

/** What an optional part of the package keeps for this world. `create` is the key, and runs once. */
export function extension<T>(store: Store, create: (store: Store) => T): T {
  let made = store.extensions.get(create)
  if (made === undefined) store.extensions.set(create, (made = create(store)))
  return made as T
}
