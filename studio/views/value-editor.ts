import type { Json } from 'bitecs-animation'
import { html } from 'lit-html'
import { resultIn } from '../model/edits'
import { parseNumber, range } from '../model/numbers'
import { type Markup, named, type Option, select, textInput } from './fields'

type Value = Json | undefined
type Kind = 'none' | 'text' | 'number' | 'flag' | 'json' | 'event' | 'result'

const EVENT_FIELDS = ['eid', 'type', 'name', 'state', 'layer', 'late', 'value']
const KINDS: Record<Kind, readonly [label: string, first: Value]> = {
  none: ['None', undefined],
  text: ['Text', ''],
  number: ['Number', 0],
  flag: ['Yes or no', true],
  event: ['Of the event', { event: 'eid' }],
  result: ['Result of', { result: 0 }],
  json: ['JSON', {}],
}

function eventFieldIn(value: Value): string | undefined {
  const [only, ...more] = value instanceof Object ? Object.entries(value) : []
  return only?.[0] === 'event' && more.length === 0 ? String(only[1]) : undefined
}

function kindOf(value: Value, isArgument: boolean): Kind {
  if (value === undefined) return 'none'
  if (typeof value !== 'object')
    return typeof value === 'string' ? 'text' : typeof value === 'number' ? 'number' : 'flag'
  if (isArgument && eventFieldIn(value) !== undefined) return 'event'
  return isArgument && resultIn(value) !== undefined ? 'result' : 'json'
}

function parseJson(text: string): Json {
  try {
    return JSON.parse(text)
  } catch {
    throw new Error('That is not JSON. It could look like {"volume": 0.8} or [1, 2].')
  }
}

/** A kind of value and the value. For an action's argument, `earlier` is how many calls come before that action. */
export function valueEditor(id: string, value: Value, set: (value: Value) => void, earlier?: number): Markup {
  const kind = kindOf(value, earlier !== undefined)
  const extra: Kind[] = earlier === undefined ? [] : earlier > 0 ? ['event', 'result'] : ['event']
  const kinds: Kind[] = [
    ...(earlier === undefined ? (['none'] as const) : []),
    'text',
    'number',
    'flag',
    ...extra,
    'json',
  ]
  const flags: Option<Value>[] = [
    [true, 'yes'],
    [false, 'no'],
  ]
  const calls = range(earlier ?? 0).map((i): Option<number> => [i, `action ${i + 1}`])
  const editors = {
    none: () => '',
    text: () => textInput({ id, value: `${value}`, enter: set }),
    number: () => textInput({ id, value: `${value}`, enter: (text) => set(parseNumber(text)) }),
    flag: () => select(id, value, flags, set),
    event: () => select(id, eventFieldIn(value) ?? '', named(EVENT_FIELDS), (event) => set({ event })),
    result: () => select(id, resultIn(value) ?? 0, calls, (result) => set({ result })),
    json: () => textInput({ id, value: JSON.stringify(value), enter: (text) => set(parseJson(text)) }),
  }
  const options = kinds.map((each): Option<Kind> => [each, KINDS[each][0]])
  return html`${select(`${id} kind`, kind, options, (chosen) => set(KINDS[chosen][1]))}${editors[kind]()}`
}
