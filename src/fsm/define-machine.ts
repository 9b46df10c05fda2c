import type { World } from 'bitecs'
import { AnimationError, type Problem } from '../../components/error'
import { limits } from '../../components/limits'
import type { CompiledLogicState, CompiledMachine } from '../../components/logic'
import { show, suggest } from '../../components/suggest'

/**
 * One state of a machine. It is shared by all entities, so keep what belongs to one of them in components. A callback
 * may change state or remove the entity; what it throws goes to `onError`.
 */
export interface LogicStateDefinition<State extends string = string> {
  /** A state of higher priority gets in without asking this one. Default 0. */
  readonly priority?: number
  /** Whether the entity may enter this state. Asked second. Left out: yes. */
  canEnter?(world: World, eid: number, from: State): boolean
  /** Whether the entity may leave this state. Asked first. Left out: yes, unless `to` has a lower priority. */
  canExit?(world: World, eid: number, to: State): boolean
  /** Runs once the state is current. `from` is undefined for the entity's first state. */
  onEnter?(world: World, eid: number, from: State | undefined): void
  /** Runs while the state is still current. */
  onExit?(world: World, eid: number, to: State): void
}

/** What `defineMachine` takes. */
export interface MachineDefinition<State extends string = string> {
  /** Identifies the machine in snapshots. */
  readonly name?: string
  /** Where an entity starts, and what a call without a state means. Left out: the first of `states`. */
  readonly default?: NoInfer<State>
  /** The states, by name. */
  readonly states: { readonly [Name in State]: LogicStateDefinition<NoInfer<State>> }
}

/** A state machine for game logic. It is immutable, and can be shared by any number of entities and worlds. */
export interface Machine<State extends string = string> {
  /** As in its definition. */
  readonly name: string | undefined
  /** Each state's name, under that name, so that a typo fails to compile. */
  readonly states: { readonly [Name in State]: Name }
}

const MACHINE_FIELDS = ['name', 'default', 'states']
const CALLBACKS = ['canEnter', 'canExit', 'onEnter', 'onExit'] as const

const compiledMachines = /* @__PURE__ */ new WeakMap<Machine, CompiledMachine>()

/**
 * Checks a definition and makes a state machine of it. The names of its states are inferred. Throws an
 * `AnimationError` whose `problems` list every fault.
 */
export function defineMachine<State extends string>(definition: MachineDefinition<State>): Machine<State>
export function defineMachine(definition: MachineDefinition): Machine {
  const problems = findProblems(definition)
  if (problems.length > 0) {
    const lines = problems.map(({ path, message }) => `${path}: ${message}`)
    throw new AnimationError('invalid-definition', ['The machine is not valid:', ...lines].join('\n  '), { problems })
  }

  const states = new Map<string, CompiledLogicState>()
  const names: Record<string, string> = Object.create(null)
  for (const [name, state] of Object.entries(definition.states)) {
    const [canEnter, canExit, onEnter, onExit] = CALLBACKS.map((key) => state[key]?.bind(state))
    const compiled = { name, priority: state.priority ?? 0, canEnter, canExit, onEnter, onExit }
    states.set(name, compiled as CompiledLogicState)
    names[name] = name
  }
  const machine = Object.freeze({ name: definition.name, states: Object.freeze(names) })
  const first = states.get(definition.default ?? Object.keys(names)[0]) as CompiledLogicState
  compiledMachines.set(machine, { name: machine.name, default: first, states })
  return machine
}

export function compiledMachine(machine: Machine): CompiledMachine {
  const compiled = compiledMachines.get(machine)
  if (compiled) return compiled
  throw new AnimationError('invalid-argument', `Expected a machine made by defineMachine, found ${show(machine)}.`)
}

function findProblems(definition: MachineDefinition): Problem[] {
  const problems: Problem[] = []
  const expect = (fits: boolean, path: string, found: unknown, expected: string) => {
    if (!fits) problems.push({ path, message: `found ${show(found)}, expected ${expected}` })
    return fits
  }
  const expectObject = (path: string, value: unknown) =>
    expect(typeof value === 'object' && value !== null && !Array.isArray(value), path, value, 'an object')
  const expectFields = (prefix: string, object: object, known: readonly string[]) => {
    for (const key of Object.keys(object)) {
      if (!known.includes(key)) problems.push({ path: prefix + key, message: `unknown field${suggest(key, known)}` })
    }
  }

  if (!expectObject('definition', definition)) return problems
  const { name, default: first, states } = definition
  expectFields('', definition, MACHINE_FIELDS)
  expect(name === undefined || typeof name === 'string', 'name', name, 'a string')
  if (!expectObject('states', states)) return problems

  const names = Object.keys(states)
  const fits = names.length > 0 && names.length <= limits.states
  if (!expect(fits, 'states', names.length, `from 1 state to the limit "states" of ${limits.states}`)) return problems
  if (first !== undefined && !names.includes(first)) {
    const hint = typeof first === 'string' ? suggest(first, names) : ''
    problems.push({ path: 'default', message: `no state ${show(first)}${hint}` })
  }
  for (const [key, state] of Object.entries(states)) {
    const path = `states.${key}`
    if (!expectObject(path, state)) continue
    expectFields(`${path}.`, state, ['priority', ...CALLBACKS])
    const { priority = 0 } = state
    expect(typeof priority === 'number' && !Number.isNaN(priority), `${path}.priority`, priority, 'a number')
    for (const field of CALLBACKS) {
      const callback = state[field]
      expect(callback === undefined || typeof callback === 'function', `${path}.${field}`, callback, 'a function')
    }
  }
  return problems
}
