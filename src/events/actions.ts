import type { World } from 'bitecs'
import { AnimationError, type Problem } from '../../components/error'
import { Types } from '../../components/events'
import type { CompiledAction } from '../../components/library'
import { extension, type Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { storeOf } from '../../components/world'
import { emitterAt, isLive, reportError } from '../../systems/events/fired'
import { attend } from '../../systems/events/sort'
import { badArgument, checkFunction } from '../commands/arguments'
import { setParameter } from '../commands/parameters'
import { play } from '../commands/play'
import { stop } from '../commands/transport'
import { compiledOf, type Library } from '../library/handles'
import { createEventRecord, readEvent, type AnimatorEvent } from './event'

/**
 * A function that a definition can call by name. The arguments come from the definition, so their types are for the
 * function to declare. What it returns can be an argument of a later call.
 */
export type Action = (event: AnimatorEvent, ...args: never[]) => unknown

type Callable = (...args: unknown[]) => unknown

function createActions(store: Store): Map<string, Action> {
  const builtIn =
    (command: (...args: never[]) => void): Action =>
    (event, a, b, c) =>
      (command as Callable)(store.world, event.eid, a, b, c)
  const actions = new Map([
    ['play', builtIn(play)],
    ['stop', builtIn(stop)],
    ['setParameter', builtIn(setParameter)],
  ])
  const builtIns = new Set(actions.values())
  const event = createEventRecord()
  const results: unknown[] = []
  /** One list of arguments for each length, reused. */
  const lists: unknown[][] = []

  const run = ({ call, args }: CompiledAction, row: number) => {
    const action = actions.get(call)
    // The built-in actions are part of the simulation, so they run in a silent one too, unless they need a result.
    if (store.silent && !(action && builtIns.has(action) && !args?.some(isResult))) return undefined
    if (!action) throw new AnimationError('unknown-name', describeUnknown(call, actions))
    const count = args?.length ?? 0
    const list = (lists[count] ??= [])
    list[0] = readEvent(store, row, event)
    for (let i = 0; i < count; i++) list[i + 1] = resolve(args?.[i], event, results)
    store.tracer?.heard(`action ${call}`)
    return Reflect.apply(action, undefined, list)
  }

  attend(store, Types.Named)
  store.audience.actions = (row) => {
    const list = emitterAt(store, store.fired, row).cue.actions
    for (let i = 0; i < list.length && isLive(store, row); i++) {
      results[i] = undefined
      try {
        results[i] = run(list[i], row)
      } catch (error) {
        reportError(store, error)
      }
    }
  }
  return actions
}

function isResult(argument: unknown): boolean {
  return typeof argument === 'object' && argument !== null && 'result' in argument
}

/** An argument stands for something else if it is an object with just one of these keys. */
function resolve(argument: unknown, event: AnimatorEvent, results: unknown[]): unknown {
  if (typeof argument !== 'object' || !argument || Array.isArray(argument)) return argument
  let only: string | undefined
  for (const key in argument) only = only === undefined ? key : ''
  const form = argument as { event: keyof AnimatorEvent; result: number; constant: unknown }
  if (only === 'event') return event[form.event]
  return only === 'result' ? results[form.result] : only === 'constant' ? form.constant : argument
}

function describeUnknown(call: string, actions: Map<string, Action>): string {
  return `No action ${show(call)} is registered${suggest(call, actions.keys()) || '.'}`
}

/** Has a world run the actions of its libraries' events. */
export function hearActions(store: Store): Map<string, Action> {
  return extension(store, createActions)
}

/**
 * Makes functions available to the `actions` of this world's libraries, by name. It adds to those registered before,
 * and replaces any of the same name. `play`, `stop` and `setParameter` are built in.
 */
export function registerActions(world: World, actions: Readonly<Record<string, Action>>): void {
  const store = storeOf(world)
  if (typeof actions !== 'object' || !actions) throw badArgument('actions', actions, 'an object of functions')
  const entries = Object.entries(actions)
  for (const [name, action] of entries) checkFunction(`actions[${show(name)}]`, action)
  for (const [name, action] of entries) hearActions(store).set(name, action)
}

/** Throws an `AnimationError` that lists each action of a library that is not registered in this world. */
export function checkActions(world: World, library: Library): void {
  const actions = hearActions(storeOf(world))
  const problems: Problem[] = compiledOf(library).states.flatMap(({ name, cues }) =>
    cues.flatMap((cue, event) =>
      cue.actions.flatMap(({ call }, i) => {
        const path = `states.${name}.events[${event}].actions[${i}].call`
        return actions.has(call) ? [] : [{ path, message: describeUnknown(call, actions) }]
      }),
    ),
  )
  if (problems.length === 0) return
  const lines = problems.map(({ path, message }) => `${path}: ${message}`)
  throw new AnimationError('unknown-name', ['Some actions are not registered:', ...lines].join('\n  '), { problems })
}
