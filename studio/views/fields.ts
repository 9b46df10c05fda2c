// The inputs that every panel is made of. A field's `id` names it to screen readers, and is where a refusal shows.
import { html, noChange, nothing, type TemplateResult } from 'lit-html'
import { Directive, directive, type Part, type PropertyPart } from 'lit-html/directive.js'
import { live } from 'lit-html/directives/live.js'
import { attempt, studio } from '../model/studio'

export type Markup = TemplateResult | typeof nothing

/** Inputs that hold text which has been typed and not yet entered. */
const drafts = new WeakSet<EventTarget>()

/** Shows a value in an input, but never over what is being typed there. */
class UnlessTyping extends Directive {
  render(value: string) {
    return value
  }

  override update(part: Part, [value]: [string]) {
    const input = (part as PropertyPart).element as HTMLInputElement
    if (!drafts.has(input) && input.value !== value) input.value = value
    return noChange
  }
}
const unlessTyping = directive(UnlessTyping)

export function isTyping(target: EventTarget | null): boolean {
  return target !== null && drafts.has(target)
}

/** Why the last edit at any of these fields was refused. */
export function refusalAt(...ids: string[]): Markup {
  const { refusal } = studio
  return refusal && ids.includes(refusal.field) ? html`<p class="refusal" role="alert">${refusal.message}</p>` : nothing
}

export interface InputOptions {
  readonly id: string
  readonly value: string
  /** May throw, to refuse the text. */
  readonly enter: (text: string) => void
  readonly placeholder?: string
  readonly className?: string
  readonly list?: string
  readonly disabled?: boolean
  readonly tabIndex?: number
}

export function textInput({
  id,
  value,
  enter,
  placeholder,
  className,
  list,
  disabled,
  tabIndex,
}: InputOptions): Markup {
  const target = (event: Event) => event.target as HTMLInputElement
  const settle = (event: Event) => {
    drafts.delete(target(event))
    studio.onChange()
  }
  const change = (event: Event) => {
    settle(event)
    attempt(id, () => enter(target(event).value))
  }
  const escape = (event: KeyboardEvent) => {
    if (event.key !== 'Escape' || !isTyping(event.target)) return
    event.stopPropagation()
    target(event).value = value
    settle(event)
  }
  return html`<input
    type="text"
    autocomplete="off"
    spellcheck="false"
    class=${className ?? nothing}
    aria-label=${id}
    aria-invalid=${studio.refusal?.field === id}
    placeholder=${placeholder ?? nothing}
    list=${list ?? nothing}
    tabindex=${tabIndex ?? nothing}
    ?disabled=${disabled}
    .value=${unlessTyping(value)}
    @input=${(event: Event) => drafts.add(target(event))}
    @change=${change}
    @focusout=${(event: Event) => isTyping(event.target) && settle(event)}
    @keydown=${escape}
  />`
}

export type Option<Value> = readonly [value: Value, label: string]

export function named<Name extends string>(names: readonly Name[]): Option<Name>[] {
  return names.map((name) => [name, name])
}

/** Options are told apart by their place, so that any name, or none, can be one. */
export function select<Value>(
  id: string,
  value: Value,
  options: readonly Option<Value>[],
  choose: (value: Value) => void,
): Markup {
  const change = ({ target }: Event) =>
    attempt(id, () => choose(options[(target as HTMLSelectElement).selectedIndex][0]))
  return html`<select aria-label=${id} aria-invalid=${studio.refusal?.field === id} @change=${change}>
    ${options.map(([each, label]) => html`<option .selected=${live(each === value)}>${label}</option>`)}
  </select>`
}

/** A list of things to do. It goes back to its title after each choice. */
export function menu<Value>(title: string, options: readonly Option<Value>[], choose: (value: Value) => void): Markup {
  const change = ({ target }: Event) => {
    const list = target as HTMLSelectElement
    const [chosen] = options[list.selectedIndex - 1]
    list.selectedIndex = 0
    attempt(title, () => choose(chosen))
  }
  return html`<select class="menu" aria-label=${title} ?disabled=${options.length === 0} @change=${change}>
      <option hidden>${title}…</option>
      ${options.map(([, label]) => html`<option>${label}</option>`)}
    </select>
    ${refusalAt(title)}`
}

export function checkbox(label: string, on: boolean, set: (on: boolean) => void, id = label): Markup {
  const change = () => attempt(id, () => set(!on))
  return html`<label class="check">
      <input type="checkbox" aria-label=${id} .checked=${live(on)} @change=${change} />${label}
    </label>
    ${refusalAt(id)}`
}

/** The step of each arrow key; y points up. */
export const ARROWS: Record<string, readonly [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

/** A label, its controls, and below them any refusal at the field `id`. */
export function row(label: string, id: string, control: unknown, help?: string): Markup {
  return html`<div class="field" title=${help ?? nothing}>
      <span>${label}</span>
      <div>${control}</div>
    </div>
    ${refusalAt(id)}`
}

export function textRow(label: string, options: InputOptions, help?: string): Markup {
  return row(label, options.id, textInput(options), help)
}

export function selectRow<Value>(
  id: string,
  value: Value,
  options: readonly Option<Value>[],
  choose: (value: Value) => void,
  help?: string,
) {
  return row(id, id, select(id, value, options, choose), help)
}

const ICONS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3v10M10.5 3v10',
  undo: 'M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 010 7H7',
  redo: 'M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 000 7H9',
  close: 'M4 4l8 8M12 4l-8 8',
  up: 'M8 13V3M4 7l4-4 4 4',
  chevron: 'M6 4l4 4-4 4',
  swap: 'M3 5h10l-3-3M13 11H3l3 3',
}

export function icon(name: keyof typeof ICONS): Markup {
  return html`<svg class="icon ${name}" viewBox="0 0 16 16" aria-hidden="true"><path d=${ICONS[name]} /></svg>`
}

export function iconButton(name: keyof typeof ICONS, label: string, click: () => void, disabled = false): Markup {
  return html`<button class="plain" aria-label=${label} title=${label} ?disabled=${disabled} @click=${click}>
    ${icon(name)}
  </button>`
}

/** Moves the focus once the page has been redrawn. */
export function focusSoon(selector: string): void {
  queueMicrotask(() => {
    const target = document.querySelector<HTMLElement>(selector)
    target?.focus()
    if (target instanceof HTMLInputElement) target.select()
  })
}
