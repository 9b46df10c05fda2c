import { beginGesture, endGesture } from '../model/studio'

/** Pixels that a pointer may slip during a click. */
const SLACK = 3

/** Where a pointer is, in a picture's own units. */
export function pointIn(picture: SVGSVGElement, { clientX, clientY }: PointerEvent): DOMPoint {
  return new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM()?.inverse())
}

type Follower = (event: PointerEvent) => void

/** Follows a pointer from its press to its release. Whatever is edited on the way is one step of the history. */
export function drag(press: PointerEvent, move: Follower, drop?: Follower): void {
  if (press.button !== 0) return
  press.preventDefault()
  press.stopPropagation()
  const target = press.currentTarget as HTMLElement
  // What is being typed is entered first, also if the target takes no focus.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur()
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
  function release(event: PointerEvent): void {
    over.abort()
    drop?.(event)
    if (moved) endGesture()
  }
  addEventListener('pointermove', follow, { signal })
  addEventListener('pointerup', release, { signal })
  addEventListener('pointercancel', release, { signal })
}
