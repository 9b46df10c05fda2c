import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { getHitbox, type Rect, type SheetFrame } from 'bitecs-animation/sheets'
import { createSpineAdapter } from 'bitecs-animation/spine'
import { Container, Graphics, type Renderer, Sprite, Texture } from 'pixi.js'
import type { Art, SpineArt, SpriteArt } from '../files/art'
import { gameSheet } from '../files/sheet-file'
import { isMirrored } from '../model/states'
import type { Run } from './run'

/** What the stage draws for a run. Its origin is the art's. */
export interface Figure {
  readonly view: Container
  /** The area that the camera should show. */
  readonly bounds: Rect
  /** Whether it is magnified only by whole numbers. */
  readonly sharp: boolean
  update(dt: number): void
  destroy(): void
}

/** Pixi's origin for a frame that has no anchor, and so the game's. */
const NO_ANCHOR = { x: 0, y: 0 }

/** What some frames cover, about their anchors. */
export function cover(frames: readonly SheetFrame[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const { trim, size, anchor = NO_ANCHOR } of frames) {
    const [x, y] = [trim.x - anchor.x * size.width, trim.y - anchor.y * size.height]
    ;[left, top] = [Math.min(left, x), Math.min(top, y)]
    ;[right, bottom] = [Math.max(right, x + trim.width), Math.max(bottom, y + trim.height)]
  }
  return { x: left, y: top, width: right - left, height: bottom - top }
}

/** What frames cover either way round, since a mirrored one swings about its anchor. */
function coverMirrored(frames: readonly SheetFrame[]): Rect {
  const { x, y, width, height } = cover(frames)
  const reach = Math.max(-x, x + width)
  return { x: -reach, y, width: reach * 2, height }
}

function spriteFigure(art: SpriteArt, { world, eid, Pose, library }: Run, shown: number): Figure {
  const sheet = gameSheet(art, library.definition)
  const { frames } = sheet
  // A clip that has only curves leaves the sprite its own texture.
  const [sprite, boxes] = [new Sprite(sheet.textures[shown]), new Graphics()]
  const { size, page } = frames[shown]
  const unit = sheet.pages[page].scale ?? 1
  const adapter = createSpriteAdapter(world)
  adapter.attach(eid, sprite, sheet.textures)
  sprite.scale.set(unit)
  const view = new Container({ children: [sprite, boxes] })
  const box = { x: 0, y: 0, width: 0, height: 0 }
  const alike = frames.filter((frame) => frame.size.width === size.width && frame.size.height === size.height)
  return {
    view,
    bounds: isMirrored(library.definition) ? coverMirrored(alike) : cover(alike),
    sharp: sheet.textures[0].source.scaleMode === 'nearest',
    update() {
      adapter.update()
      const frame = frames[Pose.frame[eid]]
      boxes.clear()
      for (const name of Object.keys(frame?.hitboxes ?? {})) {
        // A slice of the whole frame is there only to carry the pivot.
        const slice = frame.hitboxes?.[name]
        if (slice?.width === frame.size.width && slice.height === frame.size.height) continue
        if (!getHitbox(sheet, Pose.frame[eid], name, Pose.flipX[eid], Pose.flipY[eid], box)) continue
        boxes
          .rect(box.x * unit, box.y * unit, box.width * unit, box.height * unit)
          .stroke({ color: 0xff7d70, alpha: 0.7, pixelLine: true })
      }
    },
    destroy() {
      adapter.destroy()
      view.destroy({ children: true })
    },
  }
}

const pipes = new WeakMap<object, unknown>()

export function defaultSkin({ data }: SpineArt): string | undefined {
  return (data.skins.find(({ name }) => name !== 'default') ?? data.skins[0])?.name
}

function spineFigure(art: SpineArt, { world, eid }: Run, renderer: Renderer, skin = defaultSkin(art)): Figure {
  const { runtime, data } = art
  // Both runtimes claim the pipe "spine", and either arrives after the renderer has taken its pipes.
  if (!pipes.has(runtime)) pipes.set(runtime, new runtime.SpinePipe(renderer))
  Object.assign(renderer.renderPipes, { spine: pipes.get(runtime) })

  const view = new runtime.Spine({ skeletonData: data, autoUpdate: false })
  view.skeleton.setSkin(data.skins.find(({ name }) => name === skin) ?? data.skins[0] ?? null)
  view.update(0)
  const { x, y, width, height } = view.getLocalBounds()
  const adapter = createSpineAdapter(world, runtime)
  adapter.attach(eid, view)
  return {
    view,
    bounds:
      width > 0 && height > 0
        ? { x, y: y - height * 0.1, width, height: height * 1.1 }
        : { x: -200, y: -400, width: 400, height: 400 },
    sharp: false,
    update: adapter.update,
    destroy() {
      adapter.destroy()
      view.destroy()
    },
  }
}

/** A square that shows a library's curves when there is no art for it. */
function blankFigure({ world, eid }: Run): Figure {
  const view = new Sprite({ texture: Texture.WHITE, anchor: 0.5, width: 32, height: 32, tint: 0x55527a })
  const adapter = createSpriteAdapter(world)
  adapter.attach(eid, view)
  const destroy = () => {
    adapter.destroy()
    view.destroy()
  }
  return { view, bounds: { x: -64, y: -64, width: 128, height: 128 }, sharp: false, update: adapter.update, destroy }
}

/** `frame` is one that will be shown, to size the camera by. */
export function createFigure(
  art: Art | undefined,
  run: Run,
  options: { renderer: Renderer; frame: number; skin?: string },
): Figure {
  if (!art) return blankFigure(run)
  return art.kind === 'spine'
    ? spineFigure(art, run, options.renderer, options.skin)
    : spriteFigure(art, run, options.frame)
}
