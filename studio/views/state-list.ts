import { html, nothing } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import { childrenOf, coverFrame, describeKind, fieldsOf, mainStates } from '../model/states'
import { look, selectState, studio } from '../model/studio'
import { thumbnailsOf } from '../preview/thumbnails'
import { arrowSteps } from './axis'
import { focusSoon, icon, named, type Markup, type Option } from './fields'
import { newStateMenu } from './new-state'

const MOST_SHOWN = 200

export function matchesSearch(name: string): boolean {
  return name.toLowerCase().includes(studio.view.search.toLowerCase())
}

/** The state that the list marks: in a transition, the one that comes in. */
export function subjectState(): string {
  const { tab, to, state } = studio.view
  return (tab === 'transition' || tab === 'fades') && Object.hasOwn(studio.definition.states, to) ? to : state
}

/** The main states, with the directions of one set beneath it; or all that match the search. */
function listEntries(selected: string): { name: string; inner: boolean }[] {
  const { definition, view } = studio
  if (view.search)
    return Object.keys(definition.states).flatMap((name) => (matchesSearch(name) ? { name, inner: false } : []))
  const within = (name: string): string[] =>
    fieldsOf(definition, name).type === 'directional'
      ? childrenOf(definition, name).flatMap((child) => [child, ...within(child)])
      : []
  const main = mainStates(definition)
  const open = main.includes(selected) ? view.unfolded : main.find((name) => within(name).includes(selected))
  return main.flatMap((name) => [
    { name, inner: false },
    ...(name === open ? [...new Set(within(name))].map((child) => ({ name: child, inner: true })) : []),
  ])
}

function fold(name: string, open: boolean): void {
  selectState(name)
  look({ unfolded: open ? name : undefined })
}

function folder(name: string): Markup {
  const open = studio.view.unfolded === name
  const click = () => fold(name, !open)
  return html`<span class="folder ${open ? 'open' : ''}" title="Its directions (→ and ←)" @click=${click}
    >${icon('chevron')}</span
  >`
}

function item(name: string, inner: boolean, selected: boolean, tabbable: boolean): Markup {
  const fields = fieldsOf(studio.definition, name)
  const frame = inner ? undefined : coverFrame(studio.definition, name)
  const [picture] = thumbnailsOf(studio.work.art, frame === undefined ? [] : [frame])
  const events = fields.events?.length
  return html`<li
    role="option"
    class=${inner ? 'inner' : nothing}
    aria-label=${name}
    aria-selected=${selected}
    tabindex=${tabbable ? 0 : -1}
    title=${name}
    @click=${() => selectState(name)}
  >
    ${picture ? html`<img src=${picture} alt="" />` : inner ? nothing : html`<i class="blank">${icon('play')}</i>`}
    <span><b>${name}</b>${inner ? nothing : html`<small>${describeKind(fields)}</small>`}</span>
    ${events ? html`<i class="events" title="Markers and windows"><i class="swatch marker"></i>${events}</i>` : nothing}
    ${fields.type === 'directional' && !inner && !studio.view.search ? folder(name) : nothing}
  </li>`
}

export function stateList(): Markup {
  const selected = subjectState()
  const all = listEntries(selected)
  const at = all.findIndex(({ name }) => name === selected)
  const entries = all.filter((_, i) => i < MOST_SHOWN || i === at)
  const key = (event: KeyboardEvent) => {
    if (arrowSteps(event) && at >= 0) {
      fold(all.findLast(({ inner }, i) => i <= at && !inner)?.name ?? selected, arrowSteps(event) > 0)
      focusSoon('.states [aria-selected="true"]')
    }
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: all.length - 1, Enter: Math.max(0, at) }[event.key]
    if (next === undefined) return
    event.preventDefault()
    if (all[next]) selectState(all[next].name)
    focusSoon('.states [aria-selected="true"]')
  }
  const search = ({ target }: Event) => look({ search: (target as HTMLInputElement).value })
  return html`<aside class="states">
    <input
      type="search"
      aria-label="Search states"
      placeholder="Search states"
      .value=${studio.view.search}
      @input=${search}
    />
    <ul role="listbox" aria-label="States" @keydown=${key}>
      ${repeat(
        entries,
        ({ name }) => name,
        ({ name, inner }, i) => item(name, inner, name === selected, at < 0 ? i === 0 : name === selected),
      )}
    </ul>
    ${all.length > MOST_SHOWN ? html`<p class="help">${all.length - MOST_SHOWN} more: search to find them.</p>` : nothing}
    ${all.length === 0 ? html`<p class="help">No state has that in its name.</p>` : nothing} ${newStateMenu()}
  </aside>`
}

/** Every state, the main ones first. */
export function stateOptions(): Option<string>[] {
  return named([...new Set([...mainStates(studio.definition), ...Object.keys(studio.definition.states)])])
}
