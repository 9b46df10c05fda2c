import {
  Outcome,
  DIRECTIONS,
  Flip,
  Kind,
  ValueType,
  type Child,
  type CompiledCondition,
  type State,
  type Transition,
} from '../../components/library'
import { EPSILON } from '../../components/limits'
import { show } from '../../components/suggest'
import type { Condition } from './definition'
import type { Draft, Mutable, StateFields } from './draft'
import { complain, type Path } from './report'
import { PARAMETER_TYPES } from './schema'
import { toMode, toSpan } from './span'

/** The sets that can be drawn, as masks of directions: two opposite ones, four square or diagonal, or all eight. */
const DIRECTION_SETS = [0x11, 0x44, 0x55, 0xaa, 0xff]

function addChild(draft: Draft, parent: State, name: string, own: Partial<Child>): void {
  const state = draft.library.stateByName.get(name)
  const child = { x: 0, y: 0, parameter: 0, sync: true, direction: 0, flip: 0, fade: undefined, transitions: [] }
  if (state) (parent.children as Child[]).push({ state, ...child, ...own })
}

/** Fills in the children of a mixer, directional set, sequence or controller, and what goes with them. */
export function compileChildren(draft: Draft, state: Mutable<State>, fields: StateFields, path: Path): void {
  const { kind } = state
  const need = (key: keyof StateFields) => {
    if (!(key in fields)) complain(draft.report, [...path, key], `found nothing, but a ${fields.type} state needs it`)
  }
  if (kind === Kind.Directional) {
    need('directions')
    compileDirections(draft, state, fields, path)
  } else if (kind === Kind.Controller) {
    need('entry')
    need('transitions')
    compileController(draft, state, fields, path)
  } else {
    need('children')
    if (kind < Kind.Manual) need('parameter')
    compileList(draft, state, fields, path)
  }
}

function compileList(draft: Draft, state: Mutable<State>, fields: StateFields, path: Path): void {
  const { report, library } = draft
  const numeric = (name: string, at: Path) => {
    const parameter = library.parameterByName.get(name)
    if (parameter && parameter.type > (state.kind === Kind.Manual ? ValueType.Bool : ValueType.Int)) {
      complain(report, at, `found the ${PARAMETER_TYPES[parameter.type]} ${show(name)}, expected a float or an int`)
    }
    return parameter?.index ?? 0
  }
  state.parameters = [fields.parameter ?? []].flat().map((name) => numeric(name, [...path, 'parameter']))

  if (fields.children?.length === 0) complain(report, [...path, 'children'], 'found none, expected at least one')
  const taken = new Set<string>()
  fields.children?.forEach((child, i) => {
    const at = [...path, 'children', i]
    const position = [child.at ?? []].flat()
    const key = position.join(', ')
    if (key && taken.has(key)) complain(report, [...at, 'at'], `found a duplicate threshold ${key}, expected each once`)
    taken.add(key)
    addChild(draft, state, child.state, {
      x: position[0] ?? 0,
      y: position[1] ?? 0,
      parameter: child.parameter === undefined ? 0 : numeric(child.parameter, [...at, 'parameter']),
      sync: child.sync ?? true,
      fade: toSpan(child.fade),
    })
  })
}

function compileDirections(
  draft: Draft,
  state: Mutable<State>,
  { directions, hysteresis = 5 }: StateFields,
  path: Path,
): void {
  if (!directions) return
  let mask = 0
  DIRECTIONS.forEach((name, direction) => {
    if (name in directions) mask |= 1 << direction
    const entry = directions[name]
    if (entry === undefined) return
    const { state: child, flipX, flipY } = typeof entry === 'string' ? { state: entry, flipX: 0, flipY: 0 } : entry
    addChild(draft, state, child, { direction, flip: (flipX ? Flip.X : 0) | (flipY ? Flip.Y : 0) })
  })
  state.slots = DIRECTIONS.map((_, direction) => state.children.findIndex((child) => child.direction === direction))
  const cos = Math.cos(Math.PI / state.children.length + (hysteresis * Math.PI) / 180)
  state.reach = cos * Math.abs(cos) - EPSILON
  if (!DIRECTION_SETS.includes(mask)) {
    const found = Object.keys(directions).join(', ') || 'none'
    const expected = 'left and right, up and down, those four, the four diagonals, or all eight'
    complain(draft.report, [...path, 'directions'], `found ${found}, expected 2, 4 or 8 directions: ${expected}`)
  }
}

function compileController(draft: Draft, state: Mutable<State>, fields: StateFields, path: Path): void {
  const { library } = draft
  const slots = new Map<State | undefined, number>()
  const slotOf = (name: string) => {
    const child = library.stateByName.get(name)
    if (!slots.has(child)) {
      slots.set(child, state.children.length)
      addChild(draft, state, name, {})
    }
    return slots.get(child) ?? 0
  }
  if (fields.entry !== undefined) slotOf(fields.entry)

  const fromAny: Transition[] = (state.fromAny = [])
  const exits: Transition[][] = (state.exitsFromAny = [])
  const transitions: Transition[] = (state.transitions = [])
  fields.transitions?.forEach((edge, index) => {
    const conditions: CompiledCondition[] = []
    edge.when?.forEach((condition, i) => {
      conditions.push(compileCondition(draft, condition, [...path, 'transitions', index, 'when', i]))
    })
    const from = edge.from === '*' ? -1 : slotOf(edge.from)
    const to = slotOf(edge.to)
    const transition: Mutable<Transition> = {
      index,
      from,
      to,
      conditions,
      exitTime: toSpan(edge.exitTime),
      fade: toSpan(edge.fade),
      fadeMode: toMode(edge.fadeMode),
      easing: edge.easing === undefined ? undefined : library.easingByName.get(edge.easing),
      startTime: toSpan(edge.startTime),
      interruptible: edge.interruptible ?? true,
      barred: from < 0 && !edge.reenter ? to : -1,
      occasion: index,
      next: undefined,
    }
    transitions.push(transition)
    const siblings = (from < 0 ? fromAny : (state.children[from]?.transitions ?? [])) as Mutable<Transition>[]
    if (siblings.push(transition) > 1) siblings[siblings.length - 2].next = transition
    if (from >= 0 || !transition.exitTime) return
    const run = exits.at(-1)
    if (run && fields.transitions?.[run[0].index].exitTime === edge.exitTime) {
      run.push(transition)
      transition.occasion = run[0].index
    } else exits.push([transition])
  })
}

const ACCEPTED = {
  '==': Outcome.Equal,
  '!=': Outcome.Less | Outcome.Greater,
  '>': Outcome.Greater,
  '>=': Outcome.Greater | Outcome.Equal,
  '<': Outcome.Less,
  '<=': Outcome.Less | Outcome.Equal,
}

function compileCondition(draft: Draft, [name, sign, value]: Condition, path: Path): CompiledCondition {
  const parameter = draft.library.parameterByName.get(name)
  if (parameter) {
    const { type } = parameter
    const isFlag = typeof value === 'boolean' && (sign === '==' || sign === '!=')
    const expected =
      type === ValueType.Trigger
        ? sign && 'its name alone'
        : type === ValueType.Bool
          ? sign && !isFlag && 'its name alone, or "==" or "!=" with true or false'
          : typeof value !== 'number' && 'a comparison with a number'
    const found = sign ? `${sign} ${value}` : 'no comparison'
    const subject = `the ${PARAMETER_TYPES[type]} ${show(name)}`
    if (expected) complain(draft.report, path, `found ${found} for ${subject}, expected ${expected}`)
  }
  sign ??= '=='
  return { parameter: parameter?.index ?? 0, sign, accepts: ACCEPTED[sign], value: Number(value ?? 1) }
}
