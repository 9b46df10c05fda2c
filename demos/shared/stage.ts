import { Application, Container, TextureSource } from 'pixi.js'
import { byId } from './dom'

/** The width and height of a stage, in the art's pixels. */
interface Size {
  readonly width: number
  readonly height: number
}

export interface Stage {
  readonly app: Application
  /** In the art's pixels, with its origin in the middle of the stage. Its children are sorted by `zIndex`. */
  readonly scene: Container
}

/**
 * Fills the page's #stage with a Pixi canvas for pixel art, magnified by the largest whole number that still shows
 * `fit`. With `coarse`, whatever is turned or drawn also lands on the art's pixels.
 */
export async function createStage(fit: Size, { coarse = false } = {}): Promise<Stage> {
  TextureSource.defaultOptions.scaleMode = 'nearest'
  const host = byId('stage')
  const app = new Application()
  await app.init({ background: 0x5ca457, roundPixels: true })
  host.prepend(app.canvas)
  const scene = app.stage.addChild(new Container({ sortableChildren: true }))

  function resize() {
    const zoom = Math.max(1, Math.floor(Math.min(host.clientWidth / fit.width, host.clientHeight / fit.height)))
    const [width, height] = [host.clientWidth, host.clientHeight].map((side) => Math.max(1, Math.ceil(side / zoom)))
    app.renderer.resize(width, height, coarse ? 1 : zoom)
    Object.assign(app.canvas.style, { width: `${width * zoom}px`, height: `${height * zoom}px` })
    scene.position.set(width >> 1, height >> 1)
  }
  resize()
  new ResizeObserver(resize).observe(host)
  return { app, scene }
}

/** Calls `update` before each frame is drawn, with the seconds since the last one (at most 0.1). */
export function everyFrame({ app }: Stage, update: (dt: number) => void): void {
  app.ticker.add((ticker) => update(ticker.deltaMS / 1000))
  byId('stage').dataset.running = ''
}
