import { include, nextMember } from '../components/entity-set'
import { EPSILON } from '../components/limits'
import { isTree, visit, type Store } from '../components/store'
import { BLOCK, countDown, countDownPool, crossOwn, crossRows, recordCrossings } from './solo/cross'
import { fetchEntity } from './solo/fetch'
import { toSolo } from './solo/forms'
import { leaveRest, stepRows } from './solo/step'
import { Step } from './tree/find-moment'
import { sleepTree, stepTree } from './tree/step'

const treeStep = /* @__PURE__ */ new Step()

/** Moves clocks and fades on by `dt`, and records the events on the way. */
export function advanceTime(store: Store, dt: number): void {
  const { due } = store
  keepCrossings(store)
  clearRootMotion(store)
  store.audience.prepare?.()
  store.elapsed += dt
  store.tracer?.advanced(dt)
  countDownEntities(store, dt)
  countDownPool(store, dt)

  for (let first = 0; first < store.Animator.capacity; first += BLOCK) {
    crossOwn(store, countDown(store, first, dt))
    // Crossings and steps are recorded in order of id, so that events of the same moment are in that order too.
    let recorded = 0
    for (let eid = nextMember(due, first, first + BLOCK); eid >= 0; eid = nextMember(due, eid + 1, first + BLOCK)) {
      recorded = recordCrossings(store, recorded, eid)
      if (!crossRows(store, eid)) step(store, eid, dt)
    }
    recordCrossings(store, recorded, first + BLOCK)
  }
  due.fill(0)
  store.thaw?.(store, dt, step)
  leaveRests(store)
  store.stepped.set(store.dirty)
}

/** Counts down to the next moments of trees, and to the fades and queues of solo entities. */
function countDownEntities({ running, due, Animator }: Store, dt: number): void {
  const { wait } = Animator
  for (let eid = nextMember(running, 0); eid >= 0; eid = nextMember(running, eid + 1)) {
    if ((wait[eid] -= dt) <= EPSILON) include(due, eid)
  }
}

/** Takes an entity through all its moments up to the present: as solo rows for as long as those will do. */
function step(store: Store, eid: number, dt: number): void {
  const entity = fetchEntity(store, eid, false)
  entity.ahead = 0
  entity.late = dt
  if (!isTree(entity)) stepRows(entity)
  if (!isTree(entity)) return
  stepTree(entity, treeStep)
  if (!toSolo(entity)) sleepTree(entity, treeStep)
}

function leaveRests(store: Store): void {
  const { starting } = store
  for (let eid = nextMember(starting, 0); eid >= 0; eid = nextMember(starting, eid + 1)) {
    leaveRest(visit(store, eid, false))
  }
}

/** Frames that no `writePose` has taken make way for this update's. They stay if their states have stopped meanwhile. */
function keepCrossings({ crossings, Animator, Group, PoseTable, dirty, layered }: Store): void {
  for (let i = 0; i < crossings.count; i++) {
    const eid = crossings.eid[i]
    if (crossings.frame[i] < 0) continue
    PoseTable.frame[eid] = crossings.frame[i]
    if (layered) Group.frame[Animator.layers[eid]] = crossings.frame[i]
    include(dirty, eid)
  }
  crossings.count = 0
}

function clearRootMotion(store: Store): void {
  const { displaced, bindings, Animator } = store
  for (let eid = nextMember(displaced, 0); eid >= 0; eid = nextMember(displaced, eid + 1)) {
    const { channels } = bindings[Animator.library[eid]]
    for (let i = 0; i < channels.length; i++) if (channels[i].motion.length) channels[i].motion[eid] = 0
  }
  displaced.fill(0)
}
