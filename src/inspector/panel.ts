// The frame around the sections: the title bar, messages, and which keys and clicks the game still gets.
import { button, createShadow, html, icon, setAttribute, setPressed, setText } from './dom'
import type { Section, Subject } from './inspection'
import { PANEL_STYLES } from './styles'

/** Whether the focused control has a use for a key. Any other goes on to the game. */
function usesKey({ key, target }: KeyboardEvent): boolean {
  const control = target as Element
  if (control.matches('select, input[type=text], input[type=number]')) return true
  if (/^(Arrow|Home|End|Page)/.test(key)) return control.matches('input[type=range], .trace, .trace *, pre')
  return key === ' ' || key === 'Enter' || key === 'Tab'
}

function createAnswer(root: ShadowRoot) {
  const title = html('strong')
  const text = html('pre', { tabindex: 0 })
  let opener: Element | null = null
  const close = () => {
    if (element.contains(root.activeElement) && opener instanceof HTMLElement) opener.focus()
    element.hidden = true
  }
  const bar = html('p', {}, title, button('Close the answer', icon('close'), close))
  const element = html('div', { class: 'answer', role: 'status', hidden: '' }, bar, text)
  const tell = (heading: string, answer: string) => {
    opener = root.activeElement
    title.textContent = heading
    text.textContent = answer
    element.hidden = false
  }
  return { element, tell, close }
}

export function createPanel(container: Element) {
  const floats = container === container.ownerDocument.body
  const root = createShadow(container, 'animation-inspector', PANEL_STYLES)
  const panel = html('section', { class: floats ? 'panel floating' : 'panel', 'aria-label': 'Animation inspector' })
  const controls = html('div', { class: 'controls' })
  const problem = html('p', { class: 'problem', role: 'alert' })
  const scroller = html('div', { class: 'sections' })
  const answer = createAnswer(root)
  const shown: { section: Section; details: HTMLDetailsElement }[] = []

  const side = button('Move to the other side', icon('side'), () => panel.classList.toggle('left'))
  const fold = button('Fold the panel', icon('fold'), () =>
    setAttribute(fold, 'aria-expanded', !panel.classList.toggle('folded')),
  )
  setAttribute(fold, 'aria-expanded', true)
  const widen = button('Two columns', icon('wide'), () => setPressed(widen, panel.classList.toggle('wide')))
  setPressed(widen, false)
  side.hidden = widen.hidden = !floats
  panel.append(
    html('header', {}, html('h2', {}, 'Animation'), widen, side, fold),
    controls,
    problem,
    scroller,
    answer.element,
  )
  root.append(panel)

  panel.addEventListener('keydown', (event) => {
    const closes = event.key === 'Escape' && !answer.element.hidden
    if (closes) answer.close()
    if (closes || usesKey(event)) event.stopPropagation()
  })
  for (const type of ['pointerdown', 'mousedown', 'click', 'wheel']) {
    panel.addEventListener(type, (event) => event.stopPropagation(), { passive: true })
  }
  // A click leaves the keyboard with the game: otherwise its space bar would press that button again.
  panel.addEventListener('mousedown', (event) => {
    if (!(event.target as Element).closest('button, summary, .box, .flag')) return
    event.preventDefault()
    if (root.activeElement instanceof HTMLElement) root.activeElement.blur()
  })

  return {
    host: root.host as HTMLElement,
    controls,
    answer,
    isFolded: () => panel.classList.contains('folded'),
    complain: (message: string) => setText(problem, message),
    /** Columns lie side by side where there is room, and otherwise under each other. */
    addColumn(...sections: Section[]) {
      const column = scroller.appendChild(html('div', { class: 'column' }))
      for (const section of sections) {
        const details = html('details', { open: '' }, html('summary', {}, section.title), section.body)
        shown.push({ section, details: column.appendChild(details) })
      }
    },
    update(subject: Subject | undefined) {
      for (const { section, details } of shown) {
        const applies = section.applies?.(subject) ?? true
        details.toggleAttribute('hidden', !applies)
        if (applies && details.open) section.update(subject)
      }
    },
  }
}
