// The parts of Spine's objects that this package uses, and the differences between 4.2 and 4.3.
import { AnimationError } from '../../components/error'
import { show, suggest } from '../../components/suggest'
import type { SpineData, SpineRuntime } from './types'

export interface BonePose {
  rotation: number
  x: number
  y: number
  scaleX: number
  scaleY: number
  shearX: number
  shearY: number
}

export interface Color {
  r: number
  g: number
  b: number
  a: number
}

export interface SlotPose {
  readonly color: Color
  readonly darkColor: Color | null
}

/** In 4.2 a bone or slot holds its own values. In 4.3 they are in its `pose`, and those of its data in `setupPose`. */
type Posed<Pose> = Partial<Pose> & { readonly pose?: Pose; readonly setupPose?: Pose }

export interface BoneData extends Posed<BonePose> {
  readonly index: number
  readonly name: string
  readonly parent: BoneData | null
}

interface ConstraintData {
  readonly bones?: readonly BoneData[]
  readonly bone?: BoneData | null
}

export interface EventKey {
  readonly data: { readonly name: string; readonly audioPath?: string | null }
  readonly intValue: number
  readonly floatValue: number
  readonly stringValue: string | null
  readonly volume: number
  readonly balance: number
}

export interface Timeline {
  /** Each is a `Property`, then the index of what has it: `'0|12'`. */
  readonly propertyIds: readonly string[]
  /** For each key its time, then its values. */
  readonly frames: ArrayLike<number>
  readonly curves?: ArrayLike<number>
  readonly boneIndex?: number
  readonly slotIndex?: number
  readonly constraintIndex?: number
  readonly events?: readonly EventKey[]
  /** For each key of a draw order, the slots from back to front. With `slots`, these are indices into that list. */
  readonly drawOrders?: readonly (readonly number[] | null)[]
  readonly slots?: readonly number[]
  getFrameEntries(): number
  apply(skeleton: Skeleton, last: number, time: number, events: null, alpha: number, ...mode: unknown[]): void
}

export interface Animation {
  readonly name: string
  readonly duration: number
  readonly timelines: readonly Timeline[]
}

export interface SkeletonData {
  readonly bones: readonly BoneData[]
  readonly slots: readonly (Posed<SlotPose> & { readonly boneData: BoneData })[]
  readonly skins: readonly { readonly name: string }[]
  readonly animations: readonly Animation[]
  /** 4.3 has the first list, and 4.2 the others. */
  readonly constraints?: readonly ConstraintData[]
  readonly ikConstraints?: readonly ConstraintData[]
  readonly transformConstraints?: readonly ConstraintData[]
  readonly pathConstraints?: readonly ConstraintData[]
  readonly physicsConstraints?: readonly ConstraintData[]
}

export interface Box {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

export interface Skeleton {
  readonly data: SkeletonData
  readonly bones: readonly Posed<BonePose>[]
  readonly slots: readonly Posed<SlotPose>[]
  readonly physics?: readonly { reset(skeleton: Skeleton): void }[]
  readonly physicsConstraints?: Skeleton['physics']
  readonly color: Color
  x: number
  y: number
  scaleX: number
  /** Under `yDown` it reads as the negative of what was written. */
  scaleY: number
  /** The clock of its physics. */
  time: number
  update(dt: number): void
  updateWorldTransform(physics: number): void
  setSkin(skin: object): void
  getBoundsRect(): Box
}

export interface View {
  readonly skeleton: Skeleton
  readonly state: { clearTracks(): void }
  readonly destroyed: boolean
  autoUpdate: boolean
  update(dt: number): void
}

/** The numbers in `Timeline.propertyIds`. The versions agree up to `DrawOrder`; the rest are those of 4.2. */
export const enum Property {
  Rotate,
  X,
  Y,
  ScaleX,
  ScaleY,
  ShearX,
  ShearY,
  Inherit,
  Rgb,
  Alpha,
  Rgb2,
  Attachment,
  Deform,
  Event,
  DrawOrder,
  Ik,
  Transform,
  FirstPhysics = 20,
}

/** What a timeline's value is mixed with. */
export const enum Blend {
  Setup,
  Current,
  Add,
}

/** A runtime, behind what its versions have in common. */
export interface Runtime {
  readonly source: SpineRuntime
  /** Whether it is 4.3. */
  readonly hasPoses: boolean
  /** By `Blend`: the runtime's `MixBlend` or `MixFrom`. */
  readonly blends: readonly number[]
}

export function refuse(expected: string, found: unknown): never {
  throw new AnimationError('invalid-argument', `Expected ${expected}, found ${show(found)}.`)
}

export function toRuntime(source: SpineRuntime): Runtime {
  const { MixFrom, MixBlend, Physics } = (source ?? {}) as unknown as Record<string, Record<string, number> | undefined>
  if (Physics && MixFrom) return { source, hasPoses: true, blends: [MixFrom.setup, MixFrom.current, MixFrom.current] }
  if (Physics && MixBlend) return { source, hasPoses: false, blends: [MixBlend.setup, MixBlend.replace, MixBlend.add] }
  return refuse('a Spine runtime of version 4.2 or 4.3, from `import * as spine`', source)
}

/** With a `runtime`, the data must be of its version. */
export function toData(source: SpineData, runtime?: Runtime): SkeletonData {
  const data = source as Partial<SkeletonData> | undefined
  if (!Array.isArray(data?.animations) || !data.bones?.length) refuse("Spine's SkeletonData, with a bone", source)
  if (runtime && runtime.hasPoses !== 'constraints' in data) {
    const [given, loaded] = runtime.hasPoses ? ['4.3', '4.2'] : ['4.2', '4.3']
    throw new AnimationError(
      'invalid-argument',
      `The skeleton is of Spine ${loaded}, but the runtime given is ${given}.`,
    )
  }
  return data as SkeletonData
}

export function findNamed<T extends { readonly name: string }>(items: readonly T[], kind: string, name: string): T {
  if (typeof name !== 'string') refuse(`the name of a Spine ${kind}`, name)
  const item = items.find((each) => each.name === name)
  if (item) return item
  throw new AnimationError('unknown-name', `No ${kind} ${show(name)} in the skeleton${nearest(name, items) || '.'}`)
}

export function nearest(name: string, items: readonly { readonly name: string }[]): string {
  return suggest(
    name,
    items.map((item) => item.name),
  )
}

export function poseOf<Pose>(posed: Posed<Pose>): Pose {
  return posed.pose ?? posed.setupPose ?? (posed as Pose)
}

/** The properties that a timeline keys, in the order of its values. */
export function propertiesOf(timeline: Timeline): Property[] {
  return timeline.propertyIds.map((id) => parseInt(id))
}

/** The bones that a constraint's timeline moves. None if it is a slider's, or reaches every physics constraint. */
export function constrainedBones(data: SkeletonData, timeline: Timeline): readonly BoneData[] {
  const [property] = propertiesOf(timeline)
  const pathOrPhysics = property < Property.FirstPhysics ? data.pathConstraints : data.physicsConstraints
  const list =
    data.constraints ??
    (property === Property.Ik
      ? data.ikConstraints
      : property === Property.Transform
        ? data.transformConstraints
        : pathOrPhysics)
  const constraint = list?.[timeline.constraintIndex ?? -1]
  return constraint?.bones ?? (constraint?.bone ? [constraint.bone] : [])
}

/** Brings a skeleton's physics to rest wherever its next pose puts it. */
export function resetPhysics(skeleton: Skeleton): void {
  for (const constraint of skeleton.physics ?? skeleton.physicsConstraints ?? []) constraint.reset(skeleton)
}
