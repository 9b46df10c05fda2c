import type { TransitionDefinition } from 'bitecs-animation'
import type { Point } from 'bitecs-animation/sheets'
import { html, nothing, svg } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import { styleMap } from 'lit-html/directives/style-map.js'
import { ANY } from '../model/fades'
import { dropState, endsOf, freePlace, NODE, type Places, placesOf, placeState } from '../model/graph'
import { fieldsOf, realName } from '../model/states'
import { attempt, edit, look, selectState, studio } from '../model/studio'
import { addTransition, describeTransition, removeTransition } from './controller-panel'
import { drag } from './drag'
import { ARROWS, icon, menu, type Markup, refusalAt } from './fields'
import { createState } from './new-state'
import { stateOptions } from './state-list'

const GRAPH = 'graph'
/** Pixels: the grid that states land on, and how far apart arrows between the same two states run. */
const SNAP = 8
const APART = 9

/** The transition that is being dragged out of a state. */
let wire: { from: string; to: Point } | undefined

const centreOf = ({ x, y }: Point) => ({ x: x + NODE.width / 2, y: y + NODE.height / 2 })

function moveState(name: string, x: number, y: number): void {
  const snap = (value: number) => Math.max(0, Math.round(value / SNAP) * SNAP)
  attempt(GRAPH, () => edit((present) => placeState(present, studio.view.state, name, { x: snap(x), y: snap(y) })))
}

function dragWire(press: PointerEvent, from: string, places: Places): void {
  const sheet = (press.currentTarget as HTMLElement).closest('.graph') as HTMLElement
  const follow = ({ clientX, clientY }: PointerEvent) => {
    const { left, top } = sheet.getBoundingClientRect()
    wire = { from, to: { x: clientX - left, y: clientY - top } }
    studio.onChange()
  }
  const drop = () => {
    const { x, y } = wire?.to ?? { x: -1, y: -1 }
    const isUnder = (place: Point) =>
      x >= place.x && x <= place.x + NODE.width && y >= place.y && y <= place.y + NODE.height
    const [to] = [...places].findLast(([name, place]) => name !== ANY && isUnder(place)) ?? []
    wire = undefined
    attempt(GRAPH, () => to === undefined || addTransition(from, to))
  }
  drag(press, follow, drop)
}

function node(name: string, place: Point, places: Places, isEntry: boolean): Markup {
  const title = name === ANY ? 'any state' : name
  const remove = () => attempt(GRAPH, () => edit((present) => dropState(present, studio.view.state, name)))
  const press = (down: PointerEvent) =>
    drag(down, (to) => moveState(name, place.x + to.clientX - down.clientX, place.y + to.clientY - down.clientY))
  const key = (event: KeyboardEvent) => {
    const arrow = ARROWS[event.key]
    if (arrow) moveState(name, place.x + arrow[0] * SNAP, place.y - arrow[1] * SNAP)
    else if (name !== ANY && (event.key === 'Delete' || event.key === 'Backspace')) remove()
    else return
    event.preventDefault()
  }
  return html`<div
    class="node ${name === ANY ? 'any' : ''} ${isEntry ? 'entry' : ''}"
    style=${styleMap({ left: `${place.x}px`, top: `${place.y}px`, width: `${NODE.width}px`, height: `${NODE.height}px` })}
    role="group"
    tabindex="0"
    aria-label="Node ${title}"
    title=${isEntry ? `${title}, the entry` : title}
    data-child=${name}
    @pointerdown=${press}
    @keydown=${key}
    @dblclick=${() => name === ANY || selectState(name)}
  >
    <span>${title}</span>
    <i class="port" title="Drag from ${title}" @pointerdown=${(down: PointerEvent) => dragWire(down, name, places)}
      >${icon('chevron')}</i
    >
  </div>`
}

/** An arrow keeps to its own side, so that the way back does not lie on it. `twins` is how many come before it. */
function route(from: Point, to: Point, twins: number): string {
  const side = APART * (twins * 1.6 + 0.8)
  if (from === to) {
    const { x, y } = { x: from.x + NODE.width / 2, y: from.y + NODE.height }
    return `M${x - 14 - side} ${y} L${x} ${y + 10 + side} L${x + 14 + side} ${y}`
  }
  const [a, b] = [centreOf(from), centreOf(to)]
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1
  const [dx, dy] = [((a.y - b.y) / length) * side, ((b.x - a.x) / length) * side]
  return `M${a.x + dx} ${a.y + dy} L${(a.x + b.x) / 2 + dx} ${(a.y + b.y) / 2 + dy} L${b.x + dx} ${b.y + dy}`
}

function arrows(transitions: readonly TransitionDefinition[], places: Places) {
  const ends = transitions.map((each) => endsOf(studio.definition, each))
  return ends.map(([from, to], index) => {
    const twins = ends.slice(0, index).filter((other) => other[0] === from && other[1] === to).length
    const path = route(places.get(from) as Point, places.get(to) as Point, twins)
    const choose = () => look({ transition: index })
    const key = ({ key }: KeyboardEvent) =>
      (key === 'Delete' || key === 'Backspace') && attempt(GRAPH, () => removeTransition(index))
    const label = describeTransition(transitions[index])
    return svg`<g class="arrow ${index === studio.view.transition ? 'selected' : ''}" role="button" tabindex="0"
      aria-label=${label} @focus=${choose} @click=${choose} @keydown=${key}>
      <title>${label}</title><path class="grip" d=${path} /><path d=${path} marker-mid="url(#head)" />
    </g>`
  })
}

export function graphTools(): Markup {
  const { definition, view } = studio
  const create = html`<button @click=${() => attempt(GRAPH, () => createState('controller'))}>New controller</button>`
  if (fieldsOf(definition, view.state).type !== 'controller') return create
  const places = placesOf(definition, view.state)
  const others = stateOptions().filter(([name]) => name !== view.state && !places.has(name))
  return menu('Add a state', others, (name) =>
    edit((present) => placeState(present, view.state, name, freePlace(places))),
  )
}

export function graphTab(): Markup {
  const { definition, view } = studio
  const { type, entry = '', transitions = [] } = fieldsOf(definition, view.state)
  if (type !== 'controller') {
    return html`<div class="empty">
      <p>A controller goes from state to state by itself, as the game sets its parameters.</p>
      ${refusalAt(GRAPH)}
    </div>`
  }
  const places = placesOf(definition, view.state)
  const reach = (axis: 'x' | 'y') =>
    `${Math.max(...[...places.values()].map((place) => place[axis])) + NODE.width + 30}px`
  const start = wire && centreOf(places.get(wire.from) as Point)
  return html`<div class="graph-room">
      <div class="graph" style=${styleMap({ width: reach('x'), height: reach('y') })}>
        <svg>
          <marker id="head" orient="auto" overflow="visible" markerUnits="userSpaceOnUse">
            <path d="M-5 -5L6 0L-5 5z" fill="context-stroke" />
          </marker>
          ${arrows(transitions, places)}
          ${start && wire ? svg`<path class="wire" d="M${start.x} ${start.y}L${wire.to.x} ${wire.to.y}" />` : nothing}
        </svg>
        ${repeat(
          places,
          ([name]) => name,
          ([name, place]) => node(name, place, places, name === realName(definition, entry)),
        )}
      </div>
    </div>
    ${
      studio.refusal?.field === GRAPH
        ? refusalAt(GRAPH)
        : html`<p class="help">
            Drag from a state's › to another for a transition, and click an arrow to edit it. Play, and change the
            parameters, to watch it run.
          </p>`
    }`
}
