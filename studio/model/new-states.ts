// New states. Each is the least of its kind that plays, made from the states that are there.
import type { LibraryDefinition } from 'bitecs-animation'
import { setState } from './edits'
import { notesOf, setNotes } from './notes'
import { addParameter } from './parameters'
import { type Fields, fieldsOf, freeName, mainStates, own } from './states'

/** Each kind's title, and the name that a new one gets. */
export const KINDS = {
  frames: ['Clip of frames', 'clip'],
  curves: ['Clip of curves', 'effect'],
  directional: ['Directional set', 'set'],
  sequence: ['Sequence', 'sequence'],
  linear: ['Linear mixer', 'mix'],
  cartesian: ['Cartesian mixer', 'mix'],
  polar: ['Polar mixer', 'mix'],
  manual: ['Manual mixer', 'mix'],
  controller: ['Controller', 'controller'],
} as const

export type Kind = keyof typeof KINDS

export function freeStateName({ states, aliases }: LibraryDefinition, name: string): string {
  return freeName(name, Object.keys({ ...states, ...aliases }))
}

/** The clips and sets, which can go inside any other state. */
export function simpleStates(definition: LibraryDefinition): string[] {
  return mainStates(definition).filter((name) =>
    ['clip', 'directional', undefined].includes(fieldsOf(definition, name).type),
  )
}

/** A mixer gets parameters of its own, named after it. */
export function addState(definition: LibraryDefinition, name: string, kind: Kind): LibraryDefinition {
  const simple = simpleStates(definition)
  const states = (simple.length > 0 ? simple : Object.keys(definition.states)).slice(0, 2)
  const float = (wanted: string, value?: number) => {
    const parameter = freeName(wanted, Object.keys(definition.parameters ?? {}))
    definition = addParameter(definition, parameter, { type: 'float', ...(value ? { default: value } : {}) })
    return parameter
  }
  const planar = (type: 'cartesian' | 'polar'): Fields => ({
    type,
    parameter: [float(`${name} x`), float(`${name} y`)],
    children: states.map((state, i) => ({ state, at: [0, i] })),
  })
  const makers: Record<Kind, () => Fields> = {
    frames: () => ({ frames: [0], fps: 10 }),
    curves: () => ({ wrap: 'hold', length: 0.5 }),
    directional: () => ({
      type: 'directional',
      directions: { right: states[0], left: { state: states[0], flipX: true } },
    }),
    sequence: () => ({ type: 'sequence', children: states.map((state) => ({ state })) }),
    linear: () => ({ type: 'linear', parameter: float(name), children: states.map((state, at) => ({ state, at })) }),
    cartesian: () => planar('cartesian'),
    polar: () => planar('polar'),
    manual: () => ({
      type: 'manual',
      children: states.map((state, i) => ({ state, parameter: float(`${name} ${state}`, 1 - i) })),
    }),
    controller: () => ({ type: 'controller', entry: states[0], transitions: [] }),
  }
  const fields = makers[kind]()
  return setState(definition, name, fields)
}

/** The copy of a set, mixer or controller shares its children. */
export function duplicateState(definition: LibraryDefinition, name: string, copy: string): LibraryDefinition {
  const { graphs } = notesOf(definition)
  const places = own(graphs, name)
  const copied = setState(definition, copy, definition.states[name])
  return places ? setNotes(copied, { graphs: { ...graphs, [copy]: places } }) : copied
}
