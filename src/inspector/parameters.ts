import { Kind, ValueType, type CompiledLibrary, type Parameter } from '../../components/library'
import { hasAnimator } from '../../components/world'
import { libraryIn } from '../commands/arguments'
import { isParameterLocked, lockParameter, unlockParameter } from '../commands/lock'
import { setParameter } from '../commands/parameters'
import { PARAMETER_TYPES } from '../library/schema'
import { button, html, icon, setPressed, setText } from './dom'
import { perSubject, type Inspection, type Section, type Subject } from './inspection'

/** A range for a slider that spans the mixers' thresholds and reaches past the conditions' values. */
function rangeOf({ states }: CompiledLibrary, { index, initial, type }: Parameter) {
  let min = Math.min(0, initial)
  let max = Math.max(1, initial)
  const span = (value: number) => {
    min = Math.min(min, value)
    max = Math.max(max, value)
  }
  for (const { kind, parameters, children, transitions } of states) {
    const axis = kind === Kind.Manual ? -1 : parameters.indexOf(index)
    if (axis >= 0) for (const { x, y } of children) span(axis ? y : x)
    for (const { parameter, value } of transitions.flatMap(({ conditions }) => conditions)) {
      if (parameter === index) span(value * 2)
    }
  }
  return { min, max, step: type === ValueType.Int ? 1 : (max - min) / 100 }
}

function createNumberEditor(library: CompiledLibrary, parameter: Parameter, write: (value: number) => void) {
  const { name, type } = parameter
  const slider = html('input', { type: 'range', ...rangeOf(library, parameter), 'aria-label': `Slide ${name}` })
  const field = html('input', { type: 'number', step: type === ValueType.Int ? 1 : 'any', 'aria-label': name })
  /** The game's values must not replace what is being typed. */
  let typing = false
  for (const event of ['focus', 'input']) field.addEventListener(event, () => (typing = true))
  field.addEventListener('blur', () => (typing = false))
  field.addEventListener('change', () => {
    typing = false
    write(field.valueAsNumber)
  })
  slider.addEventListener('input', () => write(slider.valueAsNumber))
  const show = (value: number) => {
    const text = String(Number(value.toFixed(3)))
    slider.valueAsNumber = value
    if (!typing && field.value !== text) field.value = text
  }
  return { controls: [slider, field], show }
}

function createFlagEditor({ name, type }: Parameter, write: (value: boolean) => void) {
  const trigger = type === ValueType.Trigger
  const box = html('input', { type: 'checkbox', class: trigger ? 'trigger' : undefined, 'aria-label': name })
  const word = html('span')
  box.addEventListener('change', () => write(box.checked))
  const show = (value: number) => {
    box.checked = value !== 0
    setText(word, trigger ? (value ? 'set' : 'not set') : String(value !== 0))
  }
  return { controls: [html('label', { class: 'flag' }, box, word)], show }
}

/** `logged` holds the names whose reads and writes go to the trace. */
export function createParameters(inspection: Inspection, logged: Set<string>) {
  const { world, store, act } = inspection
  const body = html('div')
  /** By entity, the parameters that were locked from the panel. */
  const locks = new Map<number, Set<string>>()

  function createRow({ eid, library }: Subject, parameter: Parameter) {
    const { name, type, index } = parameter
    const isLocked = () => isParameterLocked(world, eid, name)
    const write = (value: number | boolean) =>
      act(() =>
        isLocked()
          ? lockParameter(world, eid, name, value)
          : setParameter(world, eid, name, value, { immediate: true }),
      )
    const editor =
      type < ValueType.Bool ? createNumberEditor(library, parameter, write) : createFlagEditor(parameter, write)
    const lock = button(`Lock ${name} against the game`, icon('lock'), () =>
      act(() => {
        const own = locks.get(eid) ?? new Set()
        locks.set(eid, own)
        if (isLocked()) {
          own.delete(name)
          unlockParameter(world, eid, name)
        } else {
          own.add(name)
          lockParameter(world, eid, name)
        }
      }),
    )
    const log = button(`Log reads and writes of ${name}`, icon('log'), () =>
      act(() => logged.delete(name) || logged.add(name)),
    )
    const label = html(
      'span',
      { class: 'name', title: name },
      html('span', {}, name),
      html('span', { class: 'kind' }, PARAMETER_TYPES[type]),
    )
    const update = () => {
      editor.show(store.bindings[store.Animator.library[eid]].parameters[index].value[eid])
      setPressed(lock, isLocked())
      setPressed(log, logged.has(name))
    }
    return { element: html('div', { class: 'parameter-row' }, label, ...editor.controls, lock, log), update }
  }

  const viewOf = perSubject((subject) => {
    const rows = subject.library.parameters.map((parameter) => createRow(subject, parameter))
    body.replaceChildren(...rows.map(({ element }) => element))
    return rows
  })

  const section: Section = {
    title: 'Parameters',
    body,
    applies: (subject) => subject !== undefined && subject.library.parameters.length > 0,
    update: (subject) => subject && viewOf(subject).forEach((row) => row.update()),
  }
  return {
    ...section,
    forget: (eid: number) => void locks.delete(eid),
    /** Nothing stays locked that could no longer be unlocked. */
    destroy() {
      for (const [eid, names] of locks) {
        const library = hasAnimator(store, eid) ? libraryIn(store, eid) : undefined
        for (const name of names) if (library?.parameterByName.has(name)) unlockParameter(world, eid, name)
      }
    },
  }
}
