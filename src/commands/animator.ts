import {
  $internal,
  addComponent,
  getId,
  hasComponent,
  Prefab,
  removeComponent,
  type InternalWorld,
  type World,
} from 'bitecs'
import { AnimatorFlag } from '../../components/animator'
import type { Binding } from '../../components/binding'
import { AnimationError } from '../../components/error'
import { limits } from '../../components/limits'
import { KNOWN_CHANNELS, setFrame } from '../../components/pose'
import { reserveEntities, visit, type Store } from '../../components/store'
import { show } from '../../components/suggest'
import { grownCapacity } from '../../components/table'
import { animatedStore, hasAnimator, isInWorld, storeOf } from '../../components/world'
import { clearEntity, releaseEntity } from '../../systems/solo/clear'
import { toTree } from '../../systems/solo/forms'
import { openEntity } from '../../systems/solo/open'
import { DOWN } from '../../systems/tree/directions'
import { openLayer } from '../../systems/tree/layers'
import { speedOf } from '../../systems/tree/sleep'
import type { Library } from '../library/handles'
import { bindLibrary } from './bind'
import { playState } from './play'
import { stopAll } from './transport'

/**
 * Makes an entity animate from a library, and plays the library's `initial` state. On an entity that has an animator,
 * it stops what plays and changes the library; the entity keeps its speed, facing, listeners and sprites.
 */
export function addAnimator(world: World, eid: number, library: Library): void {
  const store = storeOf(world)
  checkEntity(world, eid)
  const binding = bindLibrary(store, library)
  if (hasAnimator(store, eid)) {
    stopAll(visit(store, eid))
    clearEntity(store, eid)
  } else resetEntity(store, eid, binding)
  store.Animator.library[eid] = binding.index
  resetColumns(store, eid, binding)

  const entity = visit(store, eid)
  openEntity(entity)
  openLayer(entity, 0)
  // Only a tree can stand still.
  if (store.onlyTrees || speedOf(entity) === 0) toTree(entity)
  store.tracer?.command(eid, 'addAnimator', binding.library.name)
  if (binding.library.initial) playState(store, eid, binding.library.initial)
  // Last, because the game's observers run in here and may use the animator. One of them may even remove it.
  addComponent(world, eid, store.tag)
  endAnimator(store, eid)
  if (hasAnimator(store, eid)) addComponent(world, eid, store.Pose)
}

/** Takes away an entity's animator, as removing the entity does: in silence. Harmless if it has none. */
export function removeAnimator(world: World, eid: number): void {
  const store = storeOf(world)
  if (!hasAnimator(store, eid)) return
  try {
    if (isInWorld(world, eid)) removeComponent(world, eid, store.tag)
  } finally {
    endAnimator(store, eid)
  }
}

/** Ends the animator of an entity that is dying or has lost its tag. The observers of `Pose` may give it a new one. */
export function endAnimator(store: Store, eid: number, dying = false): void {
  const { world, tag } = store
  if (!dying && hasComponent(world, eid, tag)) return
  try {
    if (!dying && isInWorld(world, eid)) removeComponent(world, eid, store.Pose)
  } finally {
    if (dying || !hasComponent(world, eid, tag)) releaseEntity(store, eid)
  }
}

/** The library that an entity animates from. */
export function getLibrary(world: World, eid: number): Library {
  const store = animatedStore(world, eid)
  return store.bindings[store.Animator.library[eid]].source as Library
}

/** Refuses an entity that cannot have an animator. */
export function checkEntity(world: World, eid: number): void {
  const { entityIndex } = (world as InternalWorld)[$internal]
  let cause: string | undefined
  if (Number.isInteger(eid) && entityIndex.versioning && getId(entityIndex, eid) !== eid) {
    cause = 'has a versioned id, which cannot index a column: create the world without withVersioning'
  } else if (Number.isInteger(eid) && eid > limits.entityId) {
    throw new AnimationError('limit-exceeded', `Entity ${eid} is over the limit "entityId" of ${limits.entityId}.`)
  } else if (!isInWorld(world, eid)) cause = 'does not exist in this world'
  else if (hasComponent(world, eid, Prefab))
    cause = 'is a prefab: give it set(Animator, { library }), or call addAnimator on each of its instances'
  if (cause) throw new AnimationError('invalid-entity', `Entity ${show(eid)} ${cause}.`)
}

/** A reused id comes with the data of the entity that had it. */
function resetEntity(store: Store, eid: number, { library }: Binding): void {
  const { Animator, PoseTable } = store
  if (eid >= Animator.capacity) reserveEntities(store, grownCapacity(eid))
  Animator.flags[eid] = library.faces < 0 ? AnimatorFlag.Leftward : 0
  Animator.speed[eid] = 1
  Animator.direction[eid] = DOWN
  if (Animator.facing.length > 0) Animator.facing[2 * eid] = Animator.facing[2 * eid + 1] = 0
  setFrame(PoseTable, eid, -1, 0)
  PoseTable.state[eid] = 0
}

/** Sets an entity's parameters and channels to its library's defaults. */
export function resetColumns(
  { PoseTable, Parameters }: Store,
  eid: number,
  { library, parameters, channels }: Binding,
): void {
  if (PoseTable.channels.size > 0) {
    for (const [name, { values }] of PoseTable.channels) values[eid] = KNOWN_CHANNELS.get(name) ?? 0
  }
  if (Parameters.size > 0) {
    for (const { value, target, velocity, locked } of Parameters.values()) {
      value[eid] = target[eid] = 0
      if (velocity.length > 0) velocity[eid] = 0
      if (locked.length > 0) locked[eid] = 0
    }
  }
  for (let i = 0; i < channels.length; i++) channels[i].values[eid] = library.channels[i].initial
  for (let i = 0; i < parameters.length; i++) {
    parameters[i].value[eid] = parameters[i].target[eid] = library.parameters[i].initial
  }
}
