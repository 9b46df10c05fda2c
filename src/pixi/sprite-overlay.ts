// What a pose adds to a sprite is folded in where Pixi works out the sprite's matrix and colour, and never written to
// `x`, `scale`, `alpha` and the rest. Those stay the game's, to read and write at any time.
import { bgr2rgb, type ColorSource, type Container, Matrix, multiplyColors, UPDATE_COLOR } from 'pixi.js'
import type { Store } from '../../components/store'
import { flashAmount } from '../adapter/flash'
import type { Channels } from './channels'
import { collectFlashing } from './flash-batcher'

export const NO_CHANNELS: Channels = {}

const OVERLAY = Symbol('overlay')

type Overlaid = Container & { [OVERLAY]: Overlay }

/** A sprite keeps its overlay for good. While it is attached to no entity, the overlay adds nothing. */
export class Overlay {
  x = 0
  y = 0
  rotation = 0
  /** With the flips. */
  scaleX = 1
  scaleY = 1
  alpha = 1
  tint = 0xffffff
  /** `0xaabbggrr`, or 0 for none. */
  flash = 0
  /** Whether it may change the matrix. */
  moves = false
  /** Whether the two fields below hold the game's own values, and Pixi's fields the products. */
  painted = false
  ownAlpha = 1
  ownTint = 0xffffff
  /** From the first move on: the `updateLocalTransform` that the sprite would have by itself. A layout assigns one. */
  ownUpdate: (() => void) | undefined = undefined
  updating = false

  constructor(readonly sprite: Container) {}
}

const baseOf = (sprite: Container): Container => Object.getPrototypeOf(sprite)

/** Works out the matrix of the game's values, afresh: a Spine slot writes its own there, without telling Pixi. */
function updateOwnMatrix(overlay: Overlay): Matrix {
  const { sprite } = overlay
  ;(sprite as unknown as { _didLocalTransformChangeId: number })._didLocalTransformChangeId = -1
  overlay.updating = true
  overlay.ownUpdate?.call(sprite)
  overlay.updating = false
  return sprite.localTransform
}

/** Stands in for the sprite's method. The pose turns and scales it about the same point as its own values do. */
function updateLocalTransform(this: Overlaid): void {
  const overlay = this[OVERLAY]
  // The game has wrapped this function, and assigned the wrapper.
  if (overlay.updating) return baseOf(this).updateLocalTransform.call(this)
  const matrix = updateOwnMatrix(overlay)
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

/** Writes the products where Pixi's own setters would. */
function paint(overlay: Overlay): void {
  const { sprite } = overlay
  const alpha = overlay.ownAlpha * overlay.alpha
  const color = bgr2rgb(multiplyColors(overlay.ownTint, overlay.tint))
  if (alpha === sprite.localAlpha && color === sprite.localColor) return
  sprite.localAlpha = alpha
  sprite.localColor = color
  sprite._updateFlags |= UPDATE_COLOR
  sprite._onUpdate()
}

/** For each copy of a posed sprite's `worldTransform`: the parent that the sprite had then. */
const parents = /* @__PURE__ */ new WeakMap<Matrix, Container | null>()

function noteCopies(sprite: Container, matrix: Matrix): void {
  matrix.clone = () => {
    const copy = new Matrix().copyFrom(matrix)
    parents.set(copy, sprite.parent)
    return copy
  }
}

// A sprite gets each of these sets of properties when it first needs it. All sprites share the functions, and so a shape.

const MOVING: PropertyDescriptorMap = {
  updateLocalTransform: {
    configurable: true,
    get(this: Overlaid) {
      return this[OVERLAY].moves ? updateLocalTransform : this[OVERLAY].ownUpdate
    },
    set(this: Overlaid, update: () => void) {
      this[OVERLAY].ownUpdate = update === updateLocalTransform ? baseOf(this).updateLocalTransform : update
    },
  },
  // `reparentChild` copies the world matrix, moves the sprite and sets it from the copy, which has the pose in it.
  worldTransform: {
    configurable: true,
    get(this: Overlaid) {
      const matrix = Reflect.get(baseOf(this), 'worldTransform', this)
      if (matrix.clone === Matrix.prototype.clone) noteCopies(this, matrix)
      return matrix
    },
  },
  setFromMatrix: {
    configurable: true,
    writable: true,
    value(this: Overlaid, matrix: Matrix) {
      const from = parents.get(matrix)
      if (from !== undefined && this.parent && from !== this.parent) {
        matrix = updateOwnMatrix(this[OVERLAY]).clone()
        matrix.prepend(from?.worldTransform ?? Matrix.IDENTITY).prepend(this.parent.worldTransform.clone().invert())
      }
      baseOf(this).setFromMatrix.call(this, matrix)
    },
  },
}

const PAINTED: PropertyDescriptorMap = {
  alpha: {
    configurable: true,
    get(this: Overlaid) {
      return this[OVERLAY].ownAlpha
    },
    set(this: Overlaid, alpha: number) {
      this[OVERLAY].ownAlpha = alpha
      paint(this[OVERLAY])
    },
  },
  tint: {
    configurable: true,
    get(this: Overlaid) {
      return this[OVERLAY].ownTint
    },
    set(this: Overlaid, tint: ColorSource) {
      Reflect.set(baseOf(this), 'tint', tint, this)
      this[OVERLAY].ownTint = bgr2rgb(this.localColor)
      paint(this[OVERLAY])
    },
  },
}

function collectRenderablesSimple(this: Overlaid, ...args: Parameters<Container['collectRenderablesSimple']>): void {
  const collect = baseOf(this).collectRenderablesSimple
  if (this[OVERLAY].flash === 0) collect.apply(this, args)
  else collectFlashing(args[1], this[OVERLAY], collect.bind(this, ...args))
}

/** A sprite's overlay, which it gets on the first call. */
export function overlayOf(sprite: Container): Overlay {
  return ((sprite as Overlaid)[OVERLAY] ??= new Overlay(sprite))
}

/** Draws a sprite and its children towards a colour, by an amount from 0 to 255. */
export function setFlash(overlay: Overlay, amount: number, color: number): void {
  const flash = amount && (amount << 24) | bgr2rgb(color)
  if (flash === overlay.flash) return
  const { sprite } = overlay
  const group = sprite.renderGroup ?? sprite.parentRenderGroup
  // As it begins and ends, the sprite changes batchers. A render group's children do not hear of its updates.
  if (group && (!flash || !overlay.flash || sprite.renderGroup)) group.structureDidChange = true
  overlay.flash = flash
  sprite.collectRenderablesSimple = collectRenderablesSimple
  sprite._onUpdate()
}

/**
 * Shows an entity's channels and `Flip` bits on a sprite, and returns its overlay unless that adds nothing. One that has needed
 * none gets none.
 */
export function overlayPose(
  store: Store,
  sprite: Container,
  overlay: Overlay | undefined,
  channels: Channels,
  eid: number,
  flip: number,
): Overlay | undefined {
  const x = channels.x ? channels.x[eid] : 0
  const y = channels.y ? channels.y[eid] : 0
  const rotation = channels.rotation ? channels.rotation[eid] : 0
  const scaleX = (channels.scaleX ? channels.scaleX[eid] : 1) * (flip & 1 ? -1 : 1)
  const scaleY = (channels.scaleY ? channels.scaleY[eid] : 1) * (flip & 2 ? -1 : 1)
  const alpha = channels.alpha ? channels.alpha[eid] : 1
  const tint = channels.tint ? channels.tint[eid] | 0 : 0xffffff
  const flash = channels.flash ? flashAmount(store, channels.flash, eid) : 0
  const moves = x !== 0 || y !== 0 || rotation !== 0 || scaleX !== 1 || scaleY !== 1
  const adds = moves || alpha !== 1 || tint !== 0xffffff || flash !== 0
  if (overlay === undefined && !adds) return undefined

  overlay ??= overlayOf(sprite)
  if (
    moves !== overlay.moves ||
    (moves &&
      (x !== overlay.x ||
        y !== overlay.y ||
        rotation !== overlay.rotation ||
        scaleX !== overlay.scaleX ||
        scaleY !== overlay.scaleY))
  ) {
    if (!overlay.ownUpdate) {
      overlay.ownUpdate = sprite.updateLocalTransform
      Object.defineProperties(sprite, MOVING)
    }
    overlay.moves = moves
    overlay.x = x
    overlay.y = y
    overlay.rotation = rotation
    overlay.scaleX = scaleX
    overlay.scaleY = scaleY
    sprite._onUpdate()
  }
  if (alpha !== overlay.alpha || tint !== overlay.tint) {
    if (!overlay.painted) {
      overlay.painted = true
      overlay.ownAlpha = sprite.alpha
      overlay.ownTint = sprite.tint
      Object.defineProperties(sprite, PAINTED)
    }
    overlay.alpha = alpha
    overlay.tint = tint
    paint(overlay)
  }
  if (flash !== 0 || overlay.flash !== 0)
    setFlash(overlay, flash, channels.flashColor ? channels.flashColor[eid] | 0 : 0xffffff)
  return adds ? overlay : undefined
}
