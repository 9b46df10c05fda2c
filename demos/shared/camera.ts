import type { Container, PointData } from 'pixi.js'
import { addSlider } from './panel'

/** Calls `onDrag` as a pressed pointer moves, with where it was, and where another one is if two are down. */
function onDrags(canvas: HTMLCanvasElement, onDrag: (from: PointData, to: PointData, other?: PointData) => void): void {
  const pressed = new Map<number, PointData>()
  canvas.addEventListener('pointerdown', ({ pointerId, clientX: x, clientY: y }) => {
    canvas.setPointerCapture(pointerId)
    pressed.set(pointerId, { x, y })
  })
  canvas.addEventListener('pointermove', ({ pointerId, clientX: x, clientY: y }) => {
    const from = pressed.get(pointerId)
    if (!from) return
    pressed.delete(pointerId)
    const [other] = pressed.values()
    pressed.set(pointerId, { x, y })
    onDrag(from, { x, y }, other)
  })
  for (const type of ['pointerup', 'pointercancel'] as const) {
    canvas.addEventListener(type, ({ pointerId }) => pressed.delete(pointerId))
  }
}

/** Lets the wheel or two fingers zoom `scene`, and adds a zoom slider to the panel. Returns a function that sets it. */
export function addZoom(canvas: HTMLCanvasElement, scene: Container): (zoom: number) => void {
  const format = (power: number) => `${(2 ** power).toFixed(2)}×`
  const slider = addSlider('Zoom', { min: -6, max: 2, step: 0.01, value: 0, format }, (power) =>
    scene.scale.set(2 ** power),
  )

  function zoomTo(zoom: number): void {
    slider.valueAsNumber = Math.log2(zoom)
    slider.dispatchEvent(new Event('input'))
  }

  canvas.addEventListener('wheel', (event) => {
    event.preventDefault()
    zoomTo(scene.scale.x * 2 ** (-event.deltaY / 400))
  })
  onDrags(canvas, (from, to, other) => {
    if (!other) return
    const [before, after] = [from, to].map(({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y)))
    zoomTo((scene.scale.x * after) / before)
  })
  return zoomTo
}

/** Lets the pointer pan `scene` too. Returns a function that aims it. */
export function addCamera(canvas: HTMLCanvasElement, scene: Container): (center: PointData, zoom?: number) => void {
  const zoomTo = addZoom(canvas, scene)
  canvas.style.cursor = 'grab'
  onDrags(canvas, (from, to, other) => {
    const scale = scene.scale.x * (other ? 2 : 1)
    scene.pivot.x -= (to.x - from.x) / scale
    scene.pivot.y -= (to.y - from.y) / scale
  })

  return (center, zoom = scene.scale.x) => {
    scene.pivot.copyFrom(center)
    zoomTo(zoom)
  }
}
