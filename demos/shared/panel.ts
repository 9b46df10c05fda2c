// Controls and live figures for the page's #panel. Each is added at its end.
import { byId, element, setText } from './dom'

const LOG_LINES = 7

// After a control is worked with the pointer, the keys belong to the game again.
document.getElementById('panel')?.addEventListener('pointerup', () => {
  setTimeout(() => document.querySelector<HTMLElement>('#panel :is(button, [role=switch], [type=range]):focus')?.blur())
})

export function addHeading(title: string): void {
  byId('panel').append(element('h2', {}, title))
}

/** Buttons that are added one after another share a row. */
export function addButton(label: string, onClick: () => void): HTMLButtonElement {
  const panel = byId('panel')
  const last = panel.lastElementChild
  const row = last?.className === 'buttons' ? last : panel.appendChild(element('div', { className: 'buttons' }))
  const button = row.appendChild(element('button', { type: 'button' }, label))
  button.addEventListener('click', () => onClick())
  return button
}

export function addToggle(label: string, checked: boolean, onChange?: (checked: boolean) => void): HTMLInputElement {
  const input = element('input', { type: 'checkbox', role: 'switch', checked })
  input.addEventListener('change', () => onChange?.(input.checked))
  byId('panel').append(element('label', { className: 'row' }, label, input))
  return input
}

interface SliderOptions {
  min: number
  max: number
  step: number
  value: number
  format?: (value: number) => string
}

export function addSlider(label: string, options: SliderOptions, onInput?: (value: number) => void): HTMLInputElement {
  const { min, max, step, value, format = String } = options
  const input = element('input', { type: 'range', ariaLabel: label, min: `${min}`, max: `${max}`, step: `${step}` })
  input.valueAsNumber = value
  const shown = element('span', { className: 'value' }, format(input.valueAsNumber))
  input.addEventListener('input', () => {
    setText(shown, format(input.valueAsNumber))
    onInput?.(input.valueAsNumber)
  })
  byId('panel').append(element('label', { className: 'row slider' }, label, shown, input))
  return input
}

/** A factor on the game's `dt`. */
export function addSpeedSlider(): HTMLInputElement {
  return addSlider('Game speed', { min: 0.1, max: 1.5, step: 0.05, value: 1, format: (value) => `${value}×` })
}

/** A labelled value. Returns the function that sets it. */
export function addReadout(label: string): (text: string) => void {
  const shown = element('span', { className: 'value' }, '–')
  shown.dataset.readout = label
  byId('panel').append(element('div', { className: 'row' }, label, shown))
  return (text) => setText(shown, text)
}

/** A labelled bar. Returns the function that sets how full it is, 0..1, and its text. */
export function addMeter(label: string, parent = byId('panel')): (share: number, text?: string) => void {
  const fill = element('i')
  const shown = element('span', { className: 'value' }, '–')
  shown.dataset.readout = label
  parent.append(element('div', { className: 'meter' }, label, element('span', { className: 'track' }, fill), shown))
  return (share, text = share.toFixed(2)) => {
    fill.style.transform = `scaleX(${Math.max(0, Math.min(1, share))})`
    setText(shown, text)
  }
}

/** A list of the latest few entries, newest first. Returns the function that adds one. */
export function addLog(title: string): (kind: string, text: string) => void {
  addHeading(title)
  const list = byId('panel').appendChild(element('ol', { className: 'log', ariaLabel: title }))
  return (kind, text) => {
    list.prepend(element('li', {}, element('b', { className: kind }, kind), ` ${text}`))
    if (list.childElementCount > LOG_LINES) list.lastElementChild?.remove()
  }
}
