// A skeleton's data, compiled for blending. Bones and colours become numbered lanes; the rest stays Spine's timelines.
import { Property, type Animation, type SkeletonData, type Timeline } from './objects'
import { readPolyline, type Polyline } from './polyline'
import { constrainedBones, poseOf, propertiesOf } from './runtime'
import { packTracks, type Tracks } from './tracks'

/** Each bone has this many lanes, by `Property`. Each slot follows with as many: red, green, blue, alpha, then dark. */
export const LANES = 8
export const LANE_BITS = 3

/** A timeline that the runtime applies. */
export interface Part {
  readonly timeline: Timeline
  /** Its number in the rig. Timelines that key the same thing share one. */
  readonly property: number
  /** The bones whose weight in a mask is its own; the highest counts. */
  readonly bones: readonly number[]
  readonly firstKey: number
}

export interface RigClip {
  readonly duration: number
  readonly tracks: Tracks
  /** Attachments, inheritance and the draw order; then what depends on those: sequences and a folder's draw order. */
  readonly stepped: readonly [Part[], Part[]]
  /** Deform and constraints. */
  readonly blended: Part[]
  /** Physics resets. */
  readonly resets: Part[]
}

export interface Rig {
  readonly data: SkeletonData
  /** The first lane of the slots. */
  readonly colors: number
  readonly setup: Float64Array
  readonly properties: Map<string, number>
  readonly clips: Map<Animation, RigClip>
}

const rigs = /* @__PURE__ */ new WeakMap<SkeletonData, Rig>()

export function rigOf(data: SkeletonData): Rig {
  let rig = rigs.get(data)
  if (rig) return rig
  const bones = data.bones
    .map(poseOf)
    .flatMap((it) => [it.rotation, it.x, it.y, it.scaleX, it.scaleY, it.shearX, it.shearY, 0])
  const slots = data.slots.map(poseOf).flatMap(({ color: { r, g, b, a }, darkColor: dark }) => {
    return [r, g, b, a, dark?.r ?? 0, dark?.g ?? 0, dark?.b ?? 0, 0]
  })
  rig = {
    data,
    colors: bones.length,
    setup: Float64Array.from(bones.concat(slots)),
    properties: new Map(),
    clips: new Map(),
  }
  rigs.set(data, rig)
  return rig
}

export function isScale(property: Property): boolean {
  return property === Property.ScaleX || property === Property.ScaleY
}

/** The lanes of a timeline's values; none if the runtime must apply it. */
function lanesOf(rig: Rig, timeline: Timeline): number[] {
  const { boneIndex = 0, slotIndex = 0 } = timeline
  const color = rig.colors + slotIndex * LANES
  return propertiesOf(timeline).flatMap((property) => {
    if (property <= Property.ShearY) return boneIndex * LANES + property
    if (property === Property.Rgb) return [color, color + 1, color + 2]
    if (property === Property.Rgb2) return [color + 4, color + 5, color + 6]
    return property === Property.Alpha ? color + 3 : []
  })
}

/** A bone's keys are relative to its setup pose. */
function absolute(rig: Rig, lane: number, line: Polyline): Polyline {
  const setup = rig.setup[lane]
  if (lane >= rig.colors) return line
  return line.map(([time, value]) => [time, isScale(lane % LANES) ? setup * value : setup + value])
}

function bonesOf(data: SkeletonData, timeline: Timeline): number[] {
  const { boneIndex, slotIndex, drawOrders, slots } = timeline
  if (boneIndex !== undefined) return [boneIndex]
  if (slotIndex !== undefined) return [data.slots[slotIndex].boneData.index]
  const moved = drawOrders?.flatMap((order) => (order ?? []).filter((slot, place) => slot !== place))
  const bones =
    moved?.map((slot) => data.slots[slots ? slots[slot] : slot].boneData) ?? constrainedBones(data, timeline)
  return Array.from(new Set(bones.length > 0 ? bones : data.bones), (bone) => bone.index)
}

function listFor(clip: Omit<RigClip, 'tracks'>, timeline: Timeline): Part[] {
  const [property] = propertiesOf(timeline)
  if (timeline.curves) return clip.blended
  if (timeline.constraintIndex !== undefined) return clip.resets
  const independent =
    property === Property.Attachment || property === Property.Inherit || property === Property.DrawOrder
  return clip.stepped[independent ? 0 : 1]
}

/** An animation of the rig's data, compiled on first use. */
export function clipOf(rig: Rig, animation: Animation): RigClip {
  const known = rig.clips.get(animation)
  if (known) return known

  const lists: Omit<RigClip, 'tracks'> = { duration: animation.duration, stepped: [[], []], blended: [], resets: [] }
  const lines = new Map<number, Polyline>()
  for (const timeline of animation.timelines) {
    if (timeline.events || timeline.frames.length === 0) continue
    const lanes = lanesOf(rig, timeline)
    lanes.forEach((lane, part) => lines.set(lane, absolute(rig, lane, readPolyline(timeline, part))))
    if (lanes.length > 0) continue

    const id = timeline.propertyIds.join()
    const property = rig.properties.get(id) ?? rig.properties.size
    rig.properties.set(id, property)
    listFor(lists, timeline).push({
      timeline,
      property,
      bones: bonesOf(rig.data, timeline),
      firstKey: timeline.frames[0],
    })
  }
  const clip = { ...lists, tracks: packTracks(lines) }
  rig.clips.set(animation, clip)
  return clip
}
