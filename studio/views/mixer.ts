import { html, nothing } from 'lit-html'
import { styleMap } from 'lit-html/directives/style-map.js'
import { setState } from '../model/edits'
import { simpleStates } from '../model/new-states'
import { clamp, parseNumber, round } from '../model/numbers'
import { type Child, type Fields, fieldsOf, hasThresholds } from '../model/states'
import { attempt, edit, selectState, studio } from '../model/studio'
import { ticks } from './axis'
import { drag } from './drag'
import { ARROWS, iconButton, type Markup, named, refusalAt, select, selectRow, textInput } from './fields'
import { createState } from './new-state'
import { numericParameters, parameterValue, setPreviewParameters } from './parameters'
import { stateOptions } from './state-list'

const MIXER = 'mixer'

/** The values that the pad shows on each of its axes, and the step that a drag or an arrow key moves by. */
interface Extent {
  readonly least: number
  readonly most: number
  readonly step: number
}

let extent: Extent

const pointOf = ({ at = 0 }: Child) => [at].flat()

function extentOf(children: readonly Child[], planar: boolean): Extent {
  const values = children.flatMap(pointOf)
  const reach = Math.max(...values.map(Math.abs)) || 1
  const [low, high] = planar ? [-reach, reach] : [Math.min(...values), Math.max(...values)]
  const size = high - low || 1
  return { least: low - size * 0.2, most: high + size * 0.2, step: 10 ** Math.floor(Math.log10(size)) / 20 }
}

function placeAt([x, y]: readonly number[]) {
  const share = (value: number) => round(clamp((value - extent.least) / (extent.most - extent.least), 0, 1) * 100)
  return styleMap({ left: `${share(x)}%`, top: y === undefined ? undefined : `${100 - share(y)}%` })
}

function snap(value: number, fine: boolean): number {
  const step = extent.step / (fine ? 10 : 1)
  return round(Math.round(value / step) * step, 9)
}

/** Pointer and key handlers that move a point of the pad. With `jumps`, it comes to the pointer at once. */
function mover(point: readonly number[], set: (point: number[]) => void, jumps = false) {
  const press = (down: PointerEvent) => {
    const pad = ((down.currentTarget as HTMLElement).closest('.pad') as HTMLElement).getBoundingClientRect()
    const under = ({ clientX, clientY }: PointerEvent) =>
      [(clientX - pad.left) / pad.width, (pad.bottom - clientY) / pad.height].map(
        (share) => extent.least + clamp(share, 0, 1) * (extent.most - extent.least),
      )
    const grip = under(down).map((value, axis) => (jumps ? 0 : point[axis] - value))
    const move = (event: PointerEvent) =>
      attempt(MIXER, () => set(point.map((_, axis) => snap(under(event)[axis] + grip[axis], event.shiftKey))))
    if (jumps && down.button === 0) move(down)
    drag(down, move)
  }
  const key = (event: KeyboardEvent) => {
    const arrow = ARROWS[event.key]
    if (!arrow) return
    event.preventDefault()
    const step = extent.step / (event.shiftKey ? 10 : 1)
    attempt(MIXER, () => set(point.map((value, axis) => round(value + arrow[axis] * step, 9))))
  }
  return { press, key }
}

function setChildren(children: readonly Child[]): void {
  edit((definition) => setState(definition, studio.view.state, { children }))
}

function moveChild(children: readonly Child[], index: number, [x, y]: readonly number[]): void {
  const rival = children.find((child, i) => i !== index && `${pointOf(child)}` === `${y === undefined ? x : [x, y]}`)
  if (rival) throw new Error(`"${rival.state}" is at that threshold already.`)
  setChildren(children.with(index, { ...children[index], at: y === undefined ? x : [x, y] }))
}

function pad(children: readonly Child[], parameters: readonly string[]): Markup {
  const planar = parameters.length > 1
  // The pad keeps its scale under a drag, so that what is dragged stays under the pointer.
  if (!studio.gesture) extent = extentOf(children, planar)
  const knob = (
    label: string,
    className: string,
    point: number[],
    { press, key }: ReturnType<typeof mover>,
    content: unknown,
  ) =>
    html`<div
      class="knob ${className}"
      style=${placeAt(point)}
      role="slider"
      tabindex="0"
      aria-label=${label}
      aria-valuemin=${extent.least}
      aria-valuemax=${extent.most}
      aria-valuenow=${point[0]}
      aria-valuetext=${point.join(', ')}
      @pointerdown=${press}
      @keydown=${key}
    >
      <span>${content}</span>
    </div>`

  const now = parameters.map((name) => Number(parameterValue(name)))
  const steer = (point: number[]) => setPreviewParameters(parameters.map((name, axis) => [name, point[axis]]))
  const lines = ticks(extent.least, extent.most, planar ? 6 : 10)
  return html`<div class="pad ${planar ? 'planar' : 'linear'}" @pointerdown=${mover(now, steer, true).press}>
    ${lines.map((value) => html`<i class="gridline ${value ? '' : 'zero'}" style=${placeAt([value])}>${value}</i>`)}
    ${planar ? lines.map((value) => html`<i class="gridline level ${value ? '' : 'zero'}" style=${placeAt([extent.least, value])}></i>`) : nothing}
    ${knob('Preview point', 'probe', now, mover(now, steer), planar ? '' : `${parameters[0]} ${round(now[0])}`)}
    ${children.map((child, i) =>
      knob(
        `Threshold of ${child.state}`,
        'threshold',
        pointOf(child),
        mover(pointOf(child), (point) => moveChild(children, i, point)),
        child.state,
      ),
    )}
  </div>`
}

function childRow(children: readonly Child[], index: number): Markup {
  const child = children[index]
  const point = pointOf(child)
  const ids = point.map((_, axis) => `${child.state} at${point.length > 1 ? ` ${'xy'[axis]}` : ''}`)
  const coordinate = (value: number, axis: number) =>
    textInput({
      id: ids[axis],
      value: `${value}`,
      enter: (text) => moveChild(children, index, point.with(axis, parseNumber(text))),
    })
  const choose = (state: string) => setChildren(children.with(index, { ...child, state }))
  const remove = () => attempt(MIXER, () => setChildren(children.toSpliced(index, 1)))
  return html`<div class="child">
      <div>
        ${select(`Child ${index + 1}`, child.state, stateOptions(), choose)}<i
          class="weight"
          data-weight=${child.state}
        ></i>
      </div>
      ${point.map(coordinate)}${iconButton('close', `Remove ${child.state}`, remove, children.length === 1)}
    </div>
    ${refusalAt(`Child ${index + 1}`, ...ids)}`
}

function addChild(children: readonly Child[]): void {
  const state =
    simpleStates(studio.definition).find((name) => !children.some((child) => child.state === name)) ?? children[0].state
  const x = Math.floor(Math.max(...children.map((child) => pointOf(child)[0]))) + 1
  setChildren([...children, { state, at: pointOf(children[0]).length > 1 ? [x, 0] : x }])
}

export function mixerTools(): Markup {
  return html`<button @click=${() => attempt(MIXER, () => createState('linear'))}>New mixer</button>
    <button @click=${() => attempt(MIXER, () => createState('cartesian'))}>New 2D mixer</button>`
}

/** Which parameters steer it, and for a plane how. */
function steering(type: Fields['type'], parameters: readonly string[]): Markup {
  const set = (changes: Fields) => edit((definition) => setState(definition, studio.view.state, changes))
  const axis = (name: string, i: number) => {
    const choose = (chosen: string) => {
      const [x, y] = parameters.with(i, chosen)
      set({ parameter: y === undefined ? x : [x, y] })
    }
    return selectRow(parameters.length > 1 ? `By ${'xy'[i]}` : 'By', name, numericParameters(), choose)
  }
  const kinds = named<NonNullable<Fields['type']>>(['cartesian', 'polar'])
  const help = 'Cartesian blends by position, and polar by direction and magnitude.'
  return html`${parameters.map(axis)}${type === 'linear' ? nothing : selectRow('Blend', type, kinds, (type) => set({ type }), help)}`
}

export function mixerTab(): Markup {
  const { definition, view } = studio
  const { type, children = [], parameter = [] } = fieldsOf(definition, view.state)
  if (!hasThresholds(definition, view.state)) {
    const mixers = Object.keys(definition.states).filter((name) => hasThresholds(definition, name))
    return html`<div class="empty">
      <p>
        A mixer blends states by a value that the game sets, such as idle, walk and run by speed. Each has a threshold.
      </p>
      <p>${mixers.map((name) => html`<button @click=${() => selectState(name)}>${name}</button>`)}</p>
      ${refusalAt(MIXER)}
    </div>`
  }
  const parameters = [parameter].flat()
  return html`<div class="mixer">
      <div class="pad-room">${pad(children, parameters)}</div>
      <div class="children">
        ${steering(type, parameters)}${children.map((_, i) => childRow(children, i))}
        <button @click=${() => attempt(MIXER, () => addChild(children))}>Add a state</button>
      </div>
    </div>
    ${
      studio.refusal?.field === MIXER
        ? refusalAt(MIXER)
        : html`<p class="help">
            Drag a state to move its threshold. Drag anywhere else to try values of ${parameters.join(' and ')}.
          </p>`
    }`
}
