import { Application, Container, Point } from 'pixi.js'
import { byId } from './dom'

/** Fills the page's #stage with a canvas for smooth art. The scene's origin is in the middle, and `pointer` starts at `rest`. */
export async function createSmoothStage(background: number, rest: { x: number; y: number }) {
  const host = byId('stage')
  const app = new Application()
  await app.init({ background, resolution: devicePixelRatio, autoDensity: true })
  app.canvas.style.imageRendering = 'auto'
  host.prepend(app.canvas)
  const scene = app.stage.addChild(new Container())

  function resize() {
    app.renderer.resize(Math.max(1, host.clientWidth), Math.max(1, host.clientHeight))
    scene.position.set(app.screen.width / 2, app.screen.height / 2)
  }
  resize()
  new ResizeObserver(resize).observe(host)

  const pointer = new Point(rest.x * app.screen.width, rest.y * app.screen.height)
  for (const type of ['pointermove', 'pointerdown'] as const) {
    app.canvas.addEventListener(type, (event) => pointer.set(event.offsetX, event.offsetY))
  }
  return { app, scene, pointer }
}
