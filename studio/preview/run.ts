import { addEntity, createWorld, type World } from 'bitecs'
import {
  addAnimator,
  type Direction,
  type Library,
  play,
  type PoseComponent,
  registerActions,
  setFacing,
  setParameter,
  setupAnimation,
  stop,
  updateAnimation,
} from 'bitecs-animation'
import { DIRECTIONS } from '../model/directions'
import { explain } from '../model/explain'
import { customActions, fieldsOf, own } from '../model/states'

/** What a game would be telling the entity. */
export interface Inputs {
  readonly facing: Direction
  readonly parameters: ReadonlyMap<string, number | boolean>
}

/** One entity in a world of its own. Everything that the studio shows is read from one. */
export interface Run {
  readonly world: World
  readonly eid: number
  readonly Pose: PoseComponent
  readonly library: Library
}

type Report = (kind: string, text: string) => void

export function steer({ world, eid, library }: Run, { facing, parameters }: Inputs): void {
  const angle = (DIRECTIONS.indexOf(facing) * Math.PI) / 4
  setFacing(world, eid, Math.cos(angle), Math.sin(angle))
  for (const [name, value] of parameters) {
    const type = own(library.parameters, name)?.type
    const fits = type === 'int' ? Number.isInteger(value) : typeof value === (type === 'bool' ? 'boolean' : 'number')
    if (type && type !== 'trigger' && fits) setParameter(world, eid, name, value, { immediate: true })
  }
}

/** The layer that a state plays on. */
export function layerOf({ definition }: Library, state: string): string {
  return fieldsOf(definition, state).layer ?? definition.layers?.[0].name ?? 'base'
}

/** Starts a state at full weight. One on an upper layer has the library's initial state beneath it. */
export function startRun(library: Library, state: string, inputs?: Inputs, report: Report = () => {}): Run {
  const world = createWorld()
  const { Pose } = setupAnimation(world, { onError: (error) => report('error', explain(error)) })
  const eid = addEntity(world)
  const run = { world, eid, Pose, library }
  const reporting =
    (call: string) =>
    (_: unknown, ...args: unknown[]) =>
      report('action', `${call}(${args.map((each) => JSON.stringify(each)).join(', ')})`)
  registerActions(world, Object.fromEntries(customActions(library.definition).map((call) => [call, reporting(call)])))

  addAnimator(world, eid, library)
  const { initial } = library.definition
  if (initial !== undefined && layerOf(library, initial) === layerOf(library, state)) stop(world, eid)
  if (inputs) steer(run, inputs)
  play(world, eid, state, { fade: 0 })
  return run
}

/** Steps a run until `done` holds or `limit` seconds have passed. */
export function runUntil({ world }: Run, limit: number, done: (elapsed: number) => boolean): void {
  const STEP = 0.25
  for (let elapsed = 0; elapsed < limit && !done(elapsed); elapsed += STEP) updateAnimation(world, STEP)
}
