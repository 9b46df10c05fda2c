// A bone's translation as the curves `x` and `y`, and how the same movement is taken out of the skeleton.
import { Property, type Animation, type BoneData } from './objects'
import { readPolyline, valuesAround, type Polyline } from './polyline'
import { LANES, type Rig } from './rig'
import { poseOf, propertiesOf } from './runtime'
import { packTracks, type Tracks } from './tracks'

export const AXES = ['x', 'y'] as const

/** How far a bone has moved since time 0, in the skeleton's space with y down. An axis that stays still is left out. */
export type Movement = Partial<Record<(typeof AXES)[number], Polyline>>

/** Tracks that move the root bone back by the movement of `bone`. */
export interface Travel {
  readonly bone: number
  readonly tracks: Tracks
}

/** Less than this, in the skeleton's units, is rounding. */
const STILL = 1e-4

/** A vector in the space of a bone's parent, in that of the skeleton in its setup pose. */
function toSkeleton(bone: BoneData, x: number, y: number): [number, number] {
  for (let parent = bone.parent; parent; parent = parent.parent) {
    const { rotation, scaleX, scaleY, shearX, shearY } = poseOf(parent)
    const [alongX, alongY] = [shearX, shearY].map((shear) => ((rotation + shear) * Math.PI) / 180)
    const [across, up] = [x * scaleX, y * scaleY]
    x = across * Math.cos(alongX) - up * Math.sin(alongY)
    y = across * Math.sin(alongX) + up * Math.cos(alongY)
  }
  return [x, -y]
}

export function readMovement(animation: Animation, bone: BoneData): Movement {
  const [lineX, lineY] = [Property.X, Property.Y].map((property) => {
    const timeline = animation.timelines.findLast(
      (each) => each.boneIndex === bone.index && propertiesOf(each).includes(property),
    )
    return timeline ? readPolyline(timeline, propertiesOf(timeline).indexOf(property)) : []
  })
  const times = [...new Set([0, ...[...lineX, ...lineY].map(([time]) => time)])].sort((a, b) => a - b)
  const points = times.flatMap((time) => {
    const [x, y] = [valuesAround(lineX, time), valuesAround(lineY, time)]
    const jumps = time > 0 && (x[0] !== x[1] || y[0] !== y[1])
    return (jumps ? [0, 1] : [1]).map((side) => ({ time, place: toSkeleton(bone, x[side], y[side]) }))
  })

  const movement: Movement = {}
  AXES.forEach((name, axis) => {
    const line = points.map(({ time, place }) => [time, place[axis] - points[0].place[axis]] as const)
    if (line.some(([, value]) => Math.abs(value) > STILL)) movement[name] = line
  })
  return movement
}

export function travelOf(rig: Rig, bone: BoneData, { x, y }: Movement): Travel | undefined {
  const lines = new Map<number, Polyline>()
  const undo = (lane: number, line: Polyline, sign: number) =>
    lines.set(
      lane,
      line.map(([time, value]) => [time, rig.setup[lane] + sign * value]),
    )
  let root = bone
  while (root.parent) root = root.parent
  if (x) undo(root.index * LANES + Property.X, x, -1)
  if (y) undo(root.index * LANES + Property.Y, y, 1)
  return lines.size > 0 ? { bone: bone.index, tracks: packTracks(lines) } : undefined
}

/**
 * The movement that a clip's curves stand for. A definition is plain data and does not name the bone, so it is the one
 * whose keys the curves repeat. Failing that, root motion replaces the movement of the root bone.
 */
export function findTravel(rig: Rig, animation: Animation, curves: Movement, rootMotion: readonly string[]) {
  const given = AXES.filter((axis) => curves[axis])
  const pick = (movement: Movement, axes: readonly (keyof Movement)[]) =>
    Object.fromEntries(axes.map((axis) => [axis, movement[axis]]))

  for (const bone of given.length > 0 ? rig.data.bones : []) {
    const movement = readMovement(animation, bone)
    const repeated = given.filter((axis) => isSame(movement[axis], curves[axis]))
    if (repeated.length > 0) return travelOf(rig, bone, pick(movement, repeated))
  }
  const [root] = rig.data.bones
  const replaced = given.filter((axis) => rootMotion.includes(axis))
  return replaced.length > 0 ? travelOf(rig, root, pick(readMovement(animation, root), replaced)) : undefined
}

function isSame(a: Polyline = [], b: Polyline = []): boolean {
  return a.length === b.length && a.every((point, i) => point.every((part, j) => Math.abs(part - b[i][j]) < STILL))
}
