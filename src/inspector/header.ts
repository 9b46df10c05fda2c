// The top of the panel: which entity, and how to choose another.
import { button, html, icon, setPressed, setText } from './dom'
import { isInspectable, neighbour, subjectOf, type Inspection } from './inspection'
import type { Overlay } from './overlay'

export function createHeader(inspection: Inspection, overlay: Overlay | undefined) {
  const { store, act, select } = inspection
  const field = html('input', { type: 'text', inputmode: 'numeric', 'aria-label': 'Entity id', placeholder: 'id' })
  const about = html('span', { class: 'about' })
  let shown: number | undefined

  const move = (step: 1 | -1) => act(() => select(neighbour(store, inspection.eid ?? 0, step)))
  field.addEventListener('focus', () => field.select())
  field.addEventListener('change', () =>
    act(() => {
      const typed = field.value.trim().replace(/^#/, '')
      field.value = String(shown ?? '')
      if (!/^\d*$/.test(typed)) throw new Error(`"${typed}" is not an entity id.`)
      select(typed ? Number(typed) : undefined)
    }),
  )
  field.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return
    event.preventDefault()
    move(event.key === 'ArrowUp' ? 1 : -1)
  })

  const previous = button('Previous entity', icon('previous'), () => move(-1))
  const next = button('Next entity', icon('next'), () => move(1))
  const element = html('div', { class: 'chooser' }, html('span', { class: 'segments' }, previous, field, next), about)
  const toggles = (['picking', 'visible'] as const).flatMap((key) => {
    if (!overlay) return []
    const [label, face] =
      key === 'picking' ? ['Pick an entity by a click', icon('pick')] : ['Show the overlay', icon('overlay')]
    const node = button(label, face, () => act(() => (overlay[key] = !overlay[key])))
    element.append(node)
    return () => setPressed(node, overlay[key])
  })

  function describe(): string {
    const { eid, gone } = inspection
    if (overlay?.picking) return 'Click an entity…'
    if (eid === undefined) return 'No entity chosen'
    if (gone || !isInspectable(store, eid)) return 'Removed'
    const subject = subjectOf(inspection)
    return subject ? (subject.library.name ?? 'Unnamed library') : 'No animator'
  }

  function update(): void {
    if (shown !== inspection.eid) field.value = String((shown = inspection.eid) ?? '')
    setText(about, describe())
    for (const toggle of toggles) toggle()
  }
  return { element, update }
}
