import { bgr2rgb, type ColorSource, multiplyColors, type Sprite, UPDATE_COLOR } from 'pixi.js'
import type { Channels } from './channels'

export const NO_CHANNELS: Channels = {}

const OVERLAY = Symbol('overlay')

/**
 * What a pose adds to a sprite. It is folded in where Pixi works out the sprite's matrix and colour, and never written
 * to `x`, `scale`, `alpha` and the rest. Those stay the game's, to read and write at any time.
 */
class Overlay {
  x = 0
  y = 0
  rotation = 0
  /** With the flips. */
  scaleX = 1
  scaleY = 1
  alpha = 1
  /** `0xbbggrr`, as Pixi keeps colours. */
  color = 0xffffff
  /** Whether the two fields below hold the game's own alpha and colour, and Pixi's fields the products. */
  painted = false
  ownAlpha = 1
  ownColor = 0xffffff
  /** The sprite's change count when its matrix was last worked out. */
  tick = -1
}

type Overlaid = Sprite & { [OVERLAY]: Overlay }

/** Stands in for the sprite's method. The pose turns and scales it about the same point as its own values do. */
function updateLocalTransform(this: Overlaid): void {
  const overlay = this[OVERLAY]
  if (overlay.tick === this._didContainerChangeTick) return
  overlay.tick = this._didContainerChangeTick
  ;(Object.getPrototypeOf(this) as Sprite).updateLocalTransform.call(this)

  const matrix = this.localTransform
  const { a, b, c, d } = matrix
  const { rotation, scaleX, scaleY } = overlay
  const cos = rotation === 0 ? 1 : Math.cos(rotation)
  const sin = rotation === 0 ? 0 : Math.sin(rotation)
  const pivotX = this._pivot.x + (this._origin?.x ?? 0)
  const pivotY = this._pivot.y + (this._origin?.y ?? 0)
  matrix.a = (a * cos - b * sin) * scaleX
  matrix.b = (a * sin + b * cos) * scaleX
  matrix.c = (c * cos - d * sin) * scaleY
  matrix.d = (c * sin + d * cos) * scaleY
  matrix.tx += overlay.x + pivotX * (a - matrix.a) + pivotY * (c - matrix.c)
  matrix.ty += overlay.y + pivotX * (b - matrix.b) + pivotY * (d - matrix.d)
}

function paint(sprite: Overlaid): void {
  const overlay = sprite[OVERLAY]
  const alpha = overlay.ownAlpha * overlay.alpha
  const color = multiplyColors(overlay.ownColor, overlay.color)
  if (alpha === sprite.localAlpha && color === sprite.localColor) return
  sprite.localAlpha = alpha
  sprite.localColor = color
  sprite._updateFlags |= UPDATE_COLOR
  sprite._onUpdate()
}

const OWN_COLOR: PropertyDescriptorMap & ThisType<Overlaid> = {
  alpha: {
    configurable: true,
    get(this: Overlaid) {
      return this[OVERLAY].ownAlpha
    },
    set(this: Overlaid, alpha: number) {
      this[OVERLAY].ownAlpha = alpha
      paint(this)
    },
  },
  tint: {
    configurable: true,
    get(this: Overlaid) {
      return bgr2rgb(this[OVERLAY].ownColor)
    },
    set(this: Overlaid, tint: ColorSource) {
      Reflect.set(Object.getPrototypeOf(this), 'tint', tint, this)
      this[OVERLAY].ownColor = this.localColor
      paint(this)
    },
  },
}

/** Shows an entity's channels and `Flip` bits on a sprite. One that has never needed an overlay gets none. */
export function overlayPose(target: Sprite, channels: Channels, eid: number, flip: number): void {
  const x = channels.x ? channels.x[eid] : 0
  const y = channels.y ? channels.y[eid] : 0
  const rotation = channels.rotation ? channels.rotation[eid] : 0
  const scaleX = (channels.scaleX ? channels.scaleX[eid] : 1) * (flip & 1 ? -1 : 1)
  const scaleY = (channels.scaleY ? channels.scaleY[eid] : 1) * (flip & 2 ? -1 : 1)
  const alpha = channels.alpha ? channels.alpha[eid] : 1
  const color = channels.tint ? bgr2rgb(channels.tint[eid] | 0) : 0xffffff

  const sprite = target as Overlaid
  let overlay = sprite[OVERLAY]
  if (!overlay) {
    if (!x && !y && !rotation && scaleX === 1 && scaleY === 1 && alpha === 1 && color === 0xffffff) return
    overlay = sprite[OVERLAY] = new Overlay()
    sprite.updateLocalTransform = updateLocalTransform
    sprite._onUpdate()
  }
  const moved = x !== overlay.x || y !== overlay.y || rotation !== overlay.rotation
  if (moved || scaleX !== overlay.scaleX || scaleY !== overlay.scaleY) {
    overlay.x = x
    overlay.y = y
    overlay.rotation = rotation
    overlay.scaleX = scaleX
    overlay.scaleY = scaleY
    sprite._onUpdate()
  }
  if (alpha === overlay.alpha && color === overlay.color) return
  if (!overlay.painted) {
    overlay.painted = true
    overlay.ownAlpha = sprite.localAlpha
    overlay.ownColor = sprite.localColor
    Object.defineProperties(sprite, OWN_COLOR)
  }
  overlay.alpha = alpha
  overlay.color = color
  paint(sprite)
}
