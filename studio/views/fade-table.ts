import { html, nothing } from 'lit-html'
import { ANY, fadeBetween, findPair, setPair } from '../model/fades'
import { mainStates, realName } from '../model/states'
import { edit, look, studio } from '../model/studio'
import { parseFade, showTime } from '../model/times'
import { isTyping, type Markup, refusalAt, textInput } from './fields'
import { matchesSearch } from './state-list'
import { nameOfSide } from './transition'

const MOST_STATES = 30
const MOVES: Record<string, readonly [across: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

/** The arrow keys go from cell to cell, except that left and right stay within a text that is being typed. */
function moveFocus(event: KeyboardEvent): void {
  const move = MOVES[event.key]
  const cell = (event.target as HTMLElement).closest('td')
  if (!move || !cell || (move[0] && isTyping(event.target))) return
  event.preventDefault()
  const { rowIndex } = cell.parentElement as HTMLTableRowElement
  const { rows } = event.currentTarget as HTMLTableElement
  rows[rowIndex + move[1]]?.cells[cell.cellIndex + move[0]]?.querySelector('input')?.focus()
}

const idOf = (from: string, to: string) => `Fade from ${nameOfSide(from)} to ${nameOfSide(to)}`

function cell(from: string, to: string): Markup {
  const { definition, view } = studio
  const duration = findPair(definition, from, to)?.duration
  const selected = view.from === from && view.to === to
  const input = textInput({
    id: idOf(from, to),
    value: duration === undefined ? '' : showTime(duration),
    placeholder: showTime(fadeBetween(definition, from, to).fade),
    className: duration === undefined ? undefined : 'kept',
    tabIndex: selected ? 0 : -1,
    enter: (text) => edit((present) => setPair(present, from, to, { duration: parseFade(text, 's') })),
  })
  const focus = ({ target }: Event) => {
    ;(target as HTMLInputElement).select()
    if (!selected) look({ from, to, switchAt: undefined })
  }
  return html`<td class=${selected ? 'selected' : nothing} @focusin=${focus}>${input}</td>`
}

export function fadeTable(): Markup {
  const { definition, view, refusal } = studio
  const paired = (definition.fades ?? [])
    .flatMap(({ from, to }) => [from, to])
    .map((name) => realName(definition, name))
  const all = [...new Set([...mainStates(definition), ...paired])].filter((name) => name !== ANY && matchesSearch(name))
  const names = [...new Set([ANY, ...all.slice(0, MOST_STATES), view.from, view.to])]
  const heading = (name: string, scope: string, lit: string) =>
    html`<th scope=${scope} class=${name === lit ? 'lit' : nothing} title=${nameOfSide(name)}>${nameOfSide(name)}</th>`
  const more =
    all.length > MOST_STATES ? `The first ${MOST_STATES} of ${all.length} states are shown: search to see others.` : ''
  return html`<div class="table-scroll">
      <table class="fades" aria-label="Pair fades" @keydown=${moveFocus}>
        <tr>
          <th class="corner">from ↓ to →</th>
          ${names.map((to) => heading(to, 'col', view.to))}
        </tr>
        ${names.map(
          (from) =>
            html`<tr>
              ${heading(from, 'row', view.from)}${names.map((to) => cell(from, to))}
            </tr>`,
        )}
      </table>
    </div>
    ${
      refusal?.field.startsWith('Fade from ')
        ? refusalAt(refusal.field)
        : html`<p class="help">
            Type 0.2, 0.5x, 3f or remaining. Grey is what a pair gets without a fade of its own. ${more}
          </p>`
    }`
}
