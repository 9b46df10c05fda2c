// The known channels and the flips, on top of the game's own values for a skeleton.
import { Flip } from '../../components/library'
import type { ChannelColumns } from '../../components/pose'
import type { BonePose, Skeleton } from './objects'
import type { Runtime } from './runtime'

const enum Field {
  X,
  Y,
  ScaleX,
  ScaleY,
  Rotation,
  Red,
  Green,
  Blue,
  Alpha,
  Count,
}

export class Overlay {
  /** By `Field`: the game's value, and ours in its place; NaN where ours is not in place. */
  readonly own = new Float64Array(Field.Count)
  readonly shown = new Float64Array(Field.Count).fill(NaN)
  laid = false
}

interface Overlaid {
  readonly runtime: Runtime
  readonly skeleton: Skeleton
  readonly bones: readonly BonePose[]
  readonly overlay: Overlay
}

const fields = /* @__PURE__ */ new Float64Array(Field.Count)

function read({ runtime, skeleton, bones }: Overlaid): void {
  const { color } = skeleton
  fields[Field.X] = skeleton.x
  fields[Field.Y] = skeleton.y
  fields[Field.ScaleX] = skeleton.scaleX
  fields[Field.ScaleY] = runtime.source.Skeleton.yDown ? -skeleton.scaleY : skeleton.scaleY
  fields[Field.Rotation] = bones[0].rotation
  fields[Field.Red] = color.r
  fields[Field.Green] = color.g
  fields[Field.Blue] = color.b
  fields[Field.Alpha] = color.a
}

function write({ skeleton, bones }: Overlaid): void {
  const { color } = skeleton
  skeleton.x = fields[Field.X]
  skeleton.y = fields[Field.Y]
  skeleton.scaleX = fields[Field.ScaleX]
  skeleton.scaleY = fields[Field.ScaleY]
  bones[0].rotation = fields[Field.Rotation]
  color.r = fields[Field.Red]
  color.g = fields[Field.Green]
  color.b = fields[Field.Blue]
  color.a = fields[Field.Alpha]
}

/** Puts an entity's channels and `Flip` bits on the skeleton. */
export function layOverlay(target: Overlaid, channels: Map<string, ChannelColumns>, eid: number, flip: number): void {
  if (flip === 0 && channels.size === 0) return
  const { overlay } = target
  read(target)
  overlay.own.set(fields)

  const x = channels.get('x')
  const y = channels.get('y')
  const scaleX = channels.get('scaleX')
  const scaleY = channels.get('scaleY')
  const rotation = channels.get('rotation')
  const alpha = channels.get('alpha')
  const tint = channels.get('tint')
  if (x) fields[Field.X] += x.values[eid]
  if (y) fields[Field.Y] += target.runtime.source.Skeleton.yDown ? y.values[eid] : -y.values[eid]
  if (scaleX) fields[Field.ScaleX] *= scaleX.values[eid]
  if (scaleY) fields[Field.ScaleY] *= scaleY.values[eid]
  if (flip & Flip.X) fields[Field.ScaleX] *= -1
  if (flip & Flip.Y) fields[Field.ScaleY] *= -1
  if (rotation) {
    // The channel turns clockwise on screen. A bone turns the other way, unless the skeleton is mirrored.
    const mirrored = fields[Field.ScaleX] * fields[Field.ScaleY] < 0
    fields[Field.Rotation] += (rotation.values[eid] * (mirrored ? 180 : -180)) / Math.PI
  }
  if (alpha) fields[Field.Alpha] *= Math.min(1, Math.max(0, alpha.values[eid]))
  for (let i = 0; tint && i < 3; i++) fields[Field.Red + i] *= ((tint.values[eid] >> (16 - 8 * i)) & 255) / 255

  overlay.shown.set(fields)
  overlay.laid = true
  write(target)
}

/** Gives the game's values back, except where it has written new ones. The colour is needed until the skeleton is drawn. */
export function liftOverlay(target: Overlaid, colorToo: boolean): void {
  const { own, shown, laid } = target.overlay
  if (!laid) return
  read(target)
  for (let i = 0; i < (colorToo ? Field.Count : Field.Red); i++) {
    if (fields[i] === shown[i]) fields[i] = own[i]
    shown[i] = NaN
  }
  target.overlay.laid = !colorToo
  write(target)
}
