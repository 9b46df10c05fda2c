import { Container, WebGLRenderer } from 'pixi.js'
import { createCanvas } from '../dom'
import { findMismatch } from '../files/art'
import { explain } from '../model/explain'
import { coverFrame, mainStates } from '../model/states'
import { studio } from '../model/studio'
import { createFigure, type Figure } from './figures'
import { player } from './player'
import type { Run } from './run'
import { timelineOf } from './timeline'

/** The share of the stage's height, and of its width, that the figure may fill. */
const FILL = { height: 0.92, width: 0.6 }
const LARGEST_ZOOM = 10

export const stage = {
  canvas: createCanvas({ role: 'img', ariaLabel: 'Preview' }),
  /** A factor on the size at which the figure fits, for animations that reach beyond their first pose. */
  zoom: 1,
  /** Why the art is not shown, if it is not. */
  problem: undefined as string | undefined,
}

const camera = new Container()
let renderer: WebGLRenderer | undefined
let shown: { run: Run; skin?: string; figure: Figure } | undefined
let drawn = ''

export async function startStage(): Promise<void> {
  try {
    const made = new WebGLRenderer()
    await made.init({ canvas: stage.canvas, backgroundAlpha: 0, resolution: devicePixelRatio, autoDensity: true })
    renderer = made
  } catch {
    stage.problem = 'This browser gives no WebGL, so there is no picture. Editing and exporting still work.'
  }
}

function recast(renderer: WebGLRenderer, run: Run): Figure {
  const { work, definition, library, view } = studio
  const { frames } = player.transition ? timelineOf(library, player.transition.to) : player.timeline
  const frame = frames[0] ?? coverFrame(definition, definition.initial ?? mainStates(definition)[0]) ?? 0
  const options = { renderer, frame, skin: view.skin }
  let problem = findMismatch(work.art, definition)
  let figure: Figure
  try {
    figure = createFigure(problem ? undefined : work.art, run, options)
  } catch (error) {
    problem = explain(error)
    figure = createFigure(undefined, run, options)
  }
  if (problem !== stage.problem) studio.onChange()
  stage.problem = problem
  return figure
}

/** Draws the player's run, unless it looks as it did. `dt` is for Spine's physics. */
export function drawStage(dt: number): void {
  const host = stage.canvas.parentElement
  if (!renderer || !host) return
  const { run } = player
  const { skin, facing, parameters } = studio.view
  const [width, height] = [host.clientWidth || 1, host.clientHeight || 1]
  const look = [width, height, stage.zoom, facing, ...parameters.values()].join()
  if (shown?.run !== run || shown.skin !== skin) {
    shown?.figure.destroy()
    shown = { run, skin, figure: recast(renderer, run) }
    camera.addChild(shown.figure.view)
  } else if (dt === 0 && look === drawn) return
  drawn = look

  const { figure } = shown
  const { bounds } = figure
  const fit = Math.min((width * FILL.width) / bounds.width, (height * FILL.height) / bounds.height, LARGEST_ZOOM)
  const wanted = fit * stage.zoom
  const zoom = figure.sharp && wanted > 1 ? Math.floor(wanted) : wanted
  if (renderer.screen.width !== width || renderer.screen.height !== height) renderer.resize(width, height)
  camera.scale.set(zoom)
  camera.x = Math.round(width / 2 - (bounds.x + bounds.width / 2) * zoom)
  camera.y = Math.round(height / 2 - (bounds.y + bounds.height / 2) * zoom)
  figure.update(dt)
  renderer.render(camera)
}
