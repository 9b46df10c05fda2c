import type {
  ClipDefinition,
  ControllerDefinition,
  DirectionalDefinition,
  FadeTime,
  LibraryDefinition,
  StateDefinition,
} from 'bitecs-animation'
import { DIRECTIONS } from './directions'

/** A child of any mixer or of a sequence. */
export interface Child {
  readonly state: string
  readonly at?: number | readonly [number, number]
  readonly parameter?: string
  readonly sync?: boolean
  readonly fade?: FadeTime
}

/** The fields of every kind of state in one type, since an editor meets them all. */
export interface Fields
  extends
    Omit<ClipDefinition, 'type'>,
    Partial<
      Pick<ControllerDefinition, 'entry' | 'transitions' | 'keepState'> & Pick<DirectionalDefinition, 'directions'>
    > {
  readonly type?: StateDefinition['type']
  readonly parameter?: string | readonly [string, string]
  readonly children?: readonly Child[]
}

/** An entry of a record whose keys are users' names, which may be `constructor` or `__proto__`. */
export function own<Value>(record: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined
}

/** The state behind a name that may be an alias. */
export function realName(definition: LibraryDefinition, name: string): string {
  return own(definition.aliases, name) ?? name
}

/** A state's fields, with those that it takes from the state that it extends. */
export function fieldsOf(definition: LibraryDefinition, name: string): Fields {
  const fields: Fields = own(definition.states, realName(definition, name)) ?? {}
  if (fields.extends === undefined) return fields
  const base = { ...fieldsOf(definition, fields.extends) }
  if ('fps' in fields) delete base.durations
  if ('durations' in fields) delete base.fps
  if ('wrap' in fields) delete base.repeat
  return { ...base, ...fields }
}

/** The states directly inside a state, each once, in the runtime's order. */
export function childrenOf(definition: LibraryDefinition, name: string): string[] {
  const { directions, children = [], entry, transitions = [] } = fieldsOf(definition, name)
  const names = [
    ...DIRECTIONS.flatMap((direction) => directions?.[direction] ?? []),
    ...children,
    ...(entry === undefined ? [] : [entry]),
    ...transitions.flatMap(({ from, to }) => (from === '*' ? [to] : [from, to])),
  ]
  return [...new Set(names.map((child) => realName(definition, typeof child === 'string' ? child : child.state)))]
}

export function isMixer({ type }: Fields): boolean {
  return type === 'linear' || type === 'cartesian' || type === 'polar' || type === 'manual'
}

/** Whether it is a mixer whose children have places on a line or a plane. */
export function hasThresholds(definition: LibraryDefinition, name: string): boolean {
  const fields = fieldsOf(definition, name)
  return isMixer(fields) && fields.type !== 'manual'
}

/** Every state but those that are one direction of a set. */
export function mainStates(definition: LibraryDefinition): string[] {
  const names = Object.keys(definition.states)
  const sets = names.filter((name) => fieldsOf(definition, name).type === 'directional')
  const inner = new Set(sets.flatMap((set) => childrenOf(definition, set)))
  return names.filter((name) => !inner.has(name))
}

/** What kind of state it is, in a word or two. */
export function describeKind({ type = 'clip', directions = {}, frames, length }: Fields): string {
  if (type === 'clip' && length !== undefined) return `${+length.toFixed(2)}s`
  if (type === 'clip') return frames ? `${frames.length} ${frames.length === 1 ? 'frame' : 'frames'}` : 'clip'
  if (type === 'directional') return `${Object.keys(directions).length} directions`
  return isMixer({ type }) ? `${type} mixer` : type
}

/** The events of all states. */
export function allEvents(definition: LibraryDefinition) {
  return Object.values(definition.states).flatMap(({ events = [] }) => events)
}

/** The names that the library's actions call, apart from the runtime's own. */
export function customActions(definition: LibraryDefinition): string[] {
  const calls = allEvents(definition).flatMap(({ actions = [] }) => actions.map(({ call }) => call))
  return [...new Set(calls)].filter((call) => !BUILT_IN_ACTIONS.includes(call))
}

export const BUILT_IN_ACTIONS = ['play', 'stop', 'setParameter']

/** `name`, or the first of `name 2`, `name 3` and so on that is free. */
export function freeName(name: string, taken: readonly string[]): string {
  let free = name
  for (let i = 2; taken.includes(free); i++) free = `${name} ${i}`
  return free
}

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b)
}

/** Whether any frame is ever drawn mirrored. */
export function isMirrored(definition: LibraryDefinition): boolean {
  const sides = Object.values<Fields>(definition.states).flatMap(({ directions = {} }) => Object.values(directions))
  return 'faces' in definition || sides.some((side) => typeof side === 'object' && side.flipX)
}

/** A frame that stands for a state: the middle one of its first clip, or of a mixer's last. */
export function coverFrame(definition: LibraryDefinition, name: string): number | undefined {
  const fields = fieldsOf(definition, name)
  if (fields.frames) return fields.frames[fields.frames.length >> 1]
  const child = childrenOf(definition, name).at(isMixer(fields) ? -1 : 0)
  return child === undefined ? undefined : coverFrame(definition, child)
}
