// Controls over the stage for a screen without keys. The style sheet shows them on touch screens and at phone width.
import { byId, element } from './dom'

/** As shares of the stick's radius: how far it must be pushed to walk, and to run. */
const WALK = 0.25
const RUN = 0.9

/** Where the stick is pushed: one of eight unit vectors, as the keys give them, or zero. */
export const touchStick = { x: 0, y: 0, run: false }

function createStick(): HTMLElement {
  const knob = element('i')
  const pad = element('div', { className: 'stick', role: 'application', ariaLabel: 'Stick' }, knob)

  function push(x: number, y: number): void {
    const length = Math.hypot(x, y)
    const angle = (Math.round((Math.atan2(y, x) * 4) / Math.PI) * Math.PI) / 4
    const [across, down] = length < WALK ? [0, 0] : [Math.cos(angle), Math.sin(angle)].map(Math.round)
    const norm = Math.hypot(across, down) || 1
    Object.assign(touchStick, { x: across / norm, y: down / norm, run: length > RUN })
    knob.style.translate = [x, y].map((part) => `${(part / Math.max(1, length)) * 80}%`).join(' ')
  }

  function drag({ clientX, clientY }: PointerEvent): void {
    const { left, top, width, height } = pad.getBoundingClientRect()
    push(((clientX - left) / width) * 2 - 1, ((clientY - top) / height) * 2 - 1)
  }

  pad.addEventListener('pointerdown', (event) => {
    pad.setPointerCapture(event.pointerId)
    drag(event)
  })
  pad.addEventListener('pointermove', (event) => pad.hasPointerCapture(event.pointerId) && drag(event))
  for (const type of ['pointerup', 'pointercancel']) pad.addEventListener(type, () => push(0, 0))
  return pad
}

/** Adds a button for each action and, unless `stick` is false, a stick for `readStick` to read. */
export function addTouchControls(actions: Readonly<Record<string, () => void>>, { stick = true } = {}): void {
  const buttons = Object.entries(actions).map(([label, act]) => {
    const button = element('button', { type: 'button' }, label)
    // A second finger, beside the one on the stick, makes no click. A click of no detail is a key's.
    button.addEventListener('pointerdown', () => act())
    button.addEventListener('click', ({ detail, pointerType }) => detail === 0 && !pointerType && act())
    return button
  })
  byId('stage').append(element('div', { className: 'touch' }, ...(stick ? [createStick()] : []), ...buttons))
}
