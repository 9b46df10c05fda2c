import { touchStick } from './touch'

const held = new Set<string>()
const actions = new Map<string, () => void>()

/** Shortcuts and typing are not for the game, nor are the keys that work the focused control. */
function belongsToPage(event: KeyboardEvent): boolean {
  const [target] = event.composedPath()
  if (event.ctrlKey || event.metaKey || event.altKey) return true
  if (!(target instanceof Element)) return false
  if (target.matches('[type=range]')) return event.code.startsWith('Arrow')
  if (target.matches('button, summary, [type=checkbox]')) return event.code === 'Space'
  return target.matches('input, select, textarea')
}

addEventListener('keydown', (event) => {
  if (belongsToPage(event)) return
  if (actions.has(event.code) || event.code.startsWith('Arrow')) event.preventDefault()
  held.add(event.code)
  if (!event.repeat) actions.get(event.code)?.()
})
addEventListener('keyup', (event) => held.delete(event.code))
addEventListener('blur', () => held.clear())

const anyHeld = (...codes: string[]) => Number(codes.some((code) => held.has(code)))

/** Where the player is steering: a unit vector or zero, with y down. */
export interface Stick {
  readonly x: number
  readonly y: number
  readonly run: boolean
}

export function readStick(): Stick {
  const x = anyHeld('KeyD', 'ArrowRight') - anyHeld('KeyA', 'ArrowLeft')
  const y = anyHeld('KeyS', 'ArrowDown') - anyHeld('KeyW', 'ArrowUp')
  if (touchStick.x !== 0 || touchStick.y !== 0) return touchStick
  const length = Math.hypot(x, y) || 1
  return { x: x / length, y: y / length, run: anyHeld('ShiftLeft', 'ShiftRight') > 0 }
}

/** `code` is a `KeyboardEvent.code`. */
export function onKey(code: string, action: () => void): void {
  actions.set(code, action)
}
