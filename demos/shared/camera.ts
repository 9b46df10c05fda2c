import type { Container, PointData } from 'pixi.js'
import { addSlider } from './panel'

/** Lets the pointer pan and zoom `scene`, and adds a zoom slider to the panel. Returns a function that aims it. */
export function addCamera(canvas: HTMLCanvasElement, scene: Container): (center: PointData, zoom?: number) => void {
  const format = (power: number) => `${(2 ** power).toFixed(2)}×`
  const slider = addSlider('Zoom', { min: -6, max: 2, step: 0.01, value: 0, format }, (power) =>
    scene.scale.set(2 ** power),
  )

  function zoomTo(zoom: number): void {
    slider.valueAsNumber = Math.log2(zoom)
    slider.dispatchEvent(new Event('input'))
  }

  canvas.style.cursor = 'grab'
  canvas.addEventListener('pointerdown', ({ pointerId }) => canvas.setPointerCapture(pointerId))
  canvas.addEventListener('pointermove', ({ pointerId, movementX, movementY }) => {
    if (!canvas.hasPointerCapture(pointerId)) return
    scene.pivot.x -= movementX / scene.scale.x
    scene.pivot.y -= movementY / scene.scale.y
  })
  canvas.addEventListener('wheel', (event) => {
    event.preventDefault()
    zoomTo(scene.scale.x * 2 ** (-event.deltaY / 400))
  })

  return (center, zoom = scene.scale.x) => {
    scene.pivot.copyFrom(center)
    zoomTo(zoom)
  }
}
