import type { Point } from 'bitecs-animation/sheets'
import { byId, element } from '../shared/dom'
import { GAITS } from './game'

/** The share of the pad's width that one unit of the blend space takes. */
const UNIT = 0.4

function place(node: HTMLElement, { x, y }: Point): void {
  node.style.left = `${50 + x * UNIT * 100}%`
  node.style.top = `${50 - y * UNIT * 100}%`
}

/** Draws the blend space in #pad, and reports drags in it. Returns the function that redraws it. */
export function createPad(onDrag: (point: Point) => void) {
  const pad = byId('pad')
  const halos = GAITS.map(({ state, at: [x, y] }) => {
    const halo = element('i')
    place(pad.appendChild(element('div', { className: 'gait' }, halo, element('span', {}, state))), { x, y })
    return halo
  })
  const targetMark = pad.appendChild(element('div', { className: 'target' }))
  const valueMark = pad.appendChild(element('div', { className: 'smoothed' }))

  function drag({ clientX, clientY }: PointerEvent): void {
    const { left, top, width, height } = pad.getBoundingClientRect()
    const x = ((clientX - left) / width - 0.5) / UNIT
    const y = (0.5 - (clientY - top) / height) / UNIT
    const length = Math.hypot(x, y)
    const limit = length < 0.06 ? 0 : Math.min(1, 1 / length)
    onDrag({ x: x * limit, y: y * limit })
  }
  pad.addEventListener('pointerdown', (event) => {
    pad.setPointerCapture(event.pointerId)
    drag(event)
  })
  pad.addEventListener('pointermove', (event) => pad.hasPointerCapture(event.pointerId) && drag(event))

  return (target: Point, value: Point, weights: readonly number[]) => {
    place(targetMark, target)
    place(valueMark, value)
    halos.forEach((halo, i) => (halo.style.scale = `${Math.sqrt(weights[i])}`))
  }
}
