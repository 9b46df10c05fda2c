// Each edit returns a new definition. Keys are only ever computed or spread, never assigned, so `__proto__` stays a name.
import type { ActionDefinition, EventDefinition, LibraryDefinition, StateDefinition } from 'bitecs-animation'
import { notesOf, setNotes } from './notes'
import { type Fields, fieldsOf, own } from './states'

/** An event, by the state that defines it and its place in that state's list. */
export interface EventRef {
  readonly state: string
  readonly index: number
}

/** A copy with some fields changed. Those set to undefined go. */
export function patch<Target extends object>(target: Target, changes: Partial<Target>): Target {
  return Object.fromEntries(
    Object.entries({ ...target, ...changes }).filter(([, value]) => value !== undefined),
  ) as Target
}

export function orNothing<Item>(list: readonly Item[]): readonly Item[] | undefined {
  return list.length > 0 ? list : undefined
}

export function setState(definition: LibraryDefinition, name: string, changes: Fields): LibraryDefinition {
  const state = patch<Fields>(own(definition.states, name) ?? {}, changes) as StateDefinition
  return { ...definition, states: { ...definition.states, [name]: state } }
}

/** Rewrites a state's events. Inherited ones become its own, and an empty list stays only to hide those. */
export function setEvents(
  definition: LibraryDefinition,
  name: string,
  change: (events: readonly EventDefinition[]) => readonly EventDefinition[],
): LibraryDefinition {
  const { events = [], extends: base } = fieldsOf(definition, name)
  const inherits = base !== undefined && fieldsOf(definition, base).events
  return setState(definition, name, { events: inherits ? change(events) : orNothing(change(events)) })
}

export function setEvent(definition: LibraryDefinition, { state, index }: EventRef, changes: Partial<EventDefinition>) {
  return setEvents(definition, state, (events) => events.with(index, patch(events[index], changes)))
}

/** The index of the call whose result an argument stands for, if it is that kind. */
export function resultIn(argument: unknown): number | undefined {
  const [only, ...more] = argument instanceof Object ? Object.entries(argument) : []
  return only?.[0] === 'result' && more.length === 0 ? only[1] : undefined
}

/** The actions at these indices, in this order, with every use of a result following its call. */
export function arrangeActions(actions: readonly ActionDefinition[], order: readonly number[]): ActionDefinition[] {
  return order.map((index, place) => {
    const args = actions[index].args?.map((argument) => {
      const source = resultIn(argument)
      if (source === undefined) return argument
      const result = order.indexOf(source)
      if (result >= 0 && result < place) return { result }
      throw new Error(
        `"${actions[index].call}" uses the result of "${actions[source].call}", which must come before it.`,
      )
    })
    return patch(actions[index], { args })
  })
}

/** Changes some fields of every state. */
export function mapStates(definition: LibraryDefinition, change: (state: Fields) => Fields): LibraryDefinition {
  const states = mapValues(definition.states, (state) => patch<Fields>(state, change(state)) as StateDefinition)
  return { ...definition, states }
}

/** Removes a state and its pair fades. Any other use of it is left for the check of the definition to find. */
export function removeState(definition: LibraryDefinition, name: string): LibraryDefinition {
  const graphs = mapValues(patch(notesOf(definition).graphs ?? {}, { [name]: undefined }), (places) =>
    patch(places, { [name]: undefined }),
  )
  return patch(setNotes(definition, { graphs }), {
    states: patch(definition.states, { [name]: undefined }),
    initial: definition.initial === name ? undefined : definition.initial,
    fades: definition.fades?.filter(({ from, to }) => from !== name && to !== name),
  })
}

function mapValues<Value>(record: Readonly<Record<string, Value>>, change: (value: Value) => Value) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]))
}

/** A copy in which one key has another name, and keeps its place. */
export function renameKey<Value>(record: Readonly<Record<string, Value>>, before: string, after: string) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key === before ? after : key, value]))
}

/** Renames a state, and every use of it. */
export function renameState(definition: LibraryDefinition, before: string, after: string): LibraryDefinition {
  if (after === before) return definition
  if (after === '' || after === '*') throw new Error('A state needs a name, and "*" stands for any state.')
  if (own(definition.states, after)) throw new Error(`There is a state "${after}" already.`)
  const name = <Value>(value: Value) => (value === before ? after : value)
  const ends = <Edge extends { from: string; to: string }>(edge: Edge) => ({
    ...edge,
    from: name(edge.from),
    to: name(edge.to),
  })
  const child = <Entry extends string | { state: string }>(entry: Entry) =>
    typeof entry === 'string' ? name(entry) : { ...(entry as Entry & object), state: name(entry.state) }
  const action = (each: ActionDefinition) =>
    /^(play|stop)$/.test(each.call) && each.args?.length
      ? { ...each, args: each.args.with(0, name(each.args[0])) }
      : each
  const state = (fields: Fields) =>
    patch(fields, {
      extends: name(fields.extends),
      next: name(fields.next),
      entry: name(fields.entry),
      children: fields.children?.map(child) as Fields['children'],
      directions: fields.directions && mapValues(fields.directions, child),
      transitions: fields.transitions?.map(ends),
      events: fields.events?.map((event) => patch(event, { actions: event.actions?.map(action) })),
    })
  const graphs = mapValues(renameKey(notesOf(definition).graphs ?? {}, before, after), (places) =>
    renameKey(places, before, after),
  )
  return patch(setNotes(definition, { graphs }), {
    initial: name(definition.initial),
    aliases: definition.aliases && mapValues(definition.aliases, name),
    fades: definition.fades?.map(ends),
    states: Object.fromEntries(
      Object.entries(definition.states).map(([key, each]) => [name(key), state(each) as StateDefinition]),
    ),
  })
}
