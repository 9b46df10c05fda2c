import { beginGesture, endGesture } from '../model/studio'

/** Pixels that a pointer may slip during a click. */
const SLACK = 3

/** Follows a pointer from its press to its release. Whatever `move` edits on the way is one step of the history. */
export function drag(press: PointerEvent, move: (event: PointerEvent) => void): void {
  if (press.button !== 0) return
  press.preventDefault()
  press.stopPropagation()
  const target = press.currentTarget as HTMLElement
  target.focus({ preventScroll: true })
  const over = new AbortController()
  const { signal } = over
  let moved = false

  function follow(event: PointerEvent): void {
    if (!moved && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < SLACK) return
    if (!moved) beginGesture()
    moved = true
    move(event)
  }
  function release(): void {
    over.abort()
    if (moved) endGesture()
  }
  addEventListener('pointermove', follow, { signal })
  addEventListener('pointerup', release, { signal })
  addEventListener('pointercancel', release, { signal })
}
