// The shape of a compiled library. It is immutable, and shared by any number of entities and worlds.
import type { Curve, Sampler } from './curves'

export const enum Kind {
  Clip,
  Linear,
  Cartesian,
  Polar,
  Manual,
  Directional,
  Sequence,
  Controller,
}

export const enum Unit {
  Seconds,
  Lengths,
  Frames,
  /** Its amount is the least seconds. */
  Remaining,
}

/** A time whose seconds depend on the track that it is measured on. */
export interface Span {
  amount: number
  unit: Unit
}

export const enum Mode {
  FixedSpeed,
  FixedDuration,
  FromStart,
}

/** Clockwise on screen, an eighth of a turn apart. */
export const DIRECTIONS = ['right', 'downRight', 'down', 'downLeft', 'left', 'upLeft', 'up', 'upRight'] as const

/** Bits of `Node.flip`. */
export const enum Flip {
  X = 1,
  Y = 2,
}

export interface CompiledAction {
  readonly call: string
  readonly args?: readonly unknown[]
}

/** A marker or a window, as its state defines it. Cue 0 is "none". */
export interface Cue {
  readonly index: number
  readonly name: string
  readonly value: unknown
  readonly actions: readonly CompiledAction[]
  readonly at: Span
  readonly until: Span | undefined
}

/** At one position, stops are crossed in this order, except that markers and windows keep the definition's. */
export const enum StopKind {
  /** The frame changes. */
  Frame,
  /** A key of a root motion curve. */
  Key,
  Marker,
  Open,
  Close,
  /** A transition's exit time. */
  Exit,
  /** The end of a lap that another follows. */
  Wrap,
  /** The end of the last lap. */
  Halt,
  /** After the last stop, at infinity. */
  Never,
}

/** A boundary on one lap of a track, in one direction. A lap's stops are neighbours in `CompiledLibrary.stops`. */
export interface Stop {
  readonly kind: StopKind
  /** The index of the node whose track it is on. */
  readonly node: number
  /** Seconds from the start of the lap, in the direction of play. */
  readonly at: number
  /** The stop after this one. After a wrap, that is the first of the same lap. */
  readonly next: number
  /** The first stop from this one on that is not a change of frame. */
  readonly skip: number
  /** The first from this one on that is no marker or edge of a window either. */
  readonly skipMuted: number
  /** The frame (−1 for none) and the mask of open windows on the way to this stop. */
  readonly frame: number
  readonly open: number
  /** For markers and windows the cue; for an exit the transition. */
  readonly cue: number
  /** How many nodes above the clock's the defining one is. */
  readonly up: number
  /** For a window its bit; for an exit the first lap on which it counts; for a marker 1 if it is tied to a frame. */
  readonly detail: number
}

/** The timeline that a clock runs on. */
export interface Track {
  /** Seconds of one forward pass; infinite for a controller. */
  readonly length: number
  /** Seconds of one lap: the length, and in a ping-pong the way back too. */
  readonly cycle: number
  /** How many laps it plays; infinite for an endless loop. */
  readonly laps: number
  /** Seconds of the last lap, which in a ping-pong adds the first frame. */
  readonly lastCycle: number
  /** Seconds of all laps. */
  readonly total: number
  readonly pingpong: boolean
  readonly once: boolean
  /** Where each frame starts, then the length. Empty without frames. */
  readonly edges: readonly number[]
  /** The first stop of each lap: forward, forward and last, backward, backward and last. */
  readonly firstStops: readonly number[]
  /** Seconds travelled at which the state ends, forward and backward; infinite if it never does. */
  readonly ends: readonly number[]
  /** By bit. */
  readonly windows: readonly { readonly cue: number; readonly up: number }[]
  /** Where each child of a sequence starts, then the length. */
  readonly offsets: readonly number[]
}

export interface Clip {
  readonly frames: readonly number[]
  readonly edges: readonly number[]
  readonly length: number
  readonly curves: readonly Curve[]
  /** The name of a Spine animation. */
  readonly animation: string | undefined
}

/** How a parameter can stand to a number. */
export const enum Outcome {
  Less = 1,
  Equal = 2,
  Greater = 4,
}

export interface CompiledCondition {
  readonly parameter: number
  /** `Outcome` bits. */
  readonly accepts: number
  readonly value: number
  /** As it is written. */
  readonly sign: string
}

export interface Transition {
  /** Its place in the definition. */
  readonly index: number
  /** Slots among the controller's children; `from` is −1 for any state. */
  readonly from: number
  readonly to: number
  readonly conditions: readonly CompiledCondition[]
  readonly exitTime: Span | undefined
  readonly fade: Span | undefined
  readonly fadeMode: Mode | undefined
  readonly easing: number | undefined
  readonly startTime: Span | undefined
  readonly interruptible: boolean
  /** The slot that it cannot leave, or −1: one from any state does not lead back to the present state unless it says so. */
  readonly barred: number
  /** What the stops at its exit time carry: its index, or that of the first in its list of `State.exitsFromAny`. */
  readonly occasion: number
  /** The next with the same `from`. */
  readonly next: Transition | undefined
}

/** One child of a state. Which fields count depends on the parent's kind. */
export interface Child {
  readonly state: State
  /** In a mixer: its threshold or position, its parameter, and whether it may share the phase. */
  readonly x: number
  readonly y: number
  readonly parameter: number
  readonly sync: boolean
  /** In a directional set: eighths of a turn clockwise from the right, and `Flip` bits. */
  readonly direction: number
  readonly flip: number
  /** In a sequence: the fade into it. */
  readonly fade: Span | undefined
  /** In a controller: the transitions from it by name. `nextTransition` gives all that can leave it. */
  readonly transitions: readonly Transition[]
}

export interface State {
  readonly index: number
  readonly name: string
  readonly kind: Kind
  /** The node that plays when the state is played by name. */
  readonly root: Node
  readonly speed: number
  readonly fade: Span | undefined
  readonly fadeMode: Mode
  readonly easing: number
  readonly startTime: Span | undefined
  readonly next: State | undefined
  readonly fadeOut: Span | undefined
  readonly layer: number
  /** 0 for none. */
  readonly syncGroup: number
  readonly eventsWhileFading: boolean
  readonly cues: readonly Cue[]
  readonly clip: Clip | undefined
  /** A controller's entry is the first. */
  readonly children: readonly Child[]
  /** A mixer's one or two. */
  readonly parameters: readonly number[]
  readonly extrapolate: boolean
  /** In a directional set: by direction, its slot or −1; and cos·|cos| of the angle from one within which it stays. */
  readonly slots: readonly number[]
  readonly reach: number
  /** By `Transition.index`. */
  readonly transitions: readonly Transition[]
  /** Those from any state; and those of them that have an exit time, with neighbours that have the same one in one list. */
  readonly fromAny: readonly Transition[]
  readonly exitsFromAny: readonly (readonly Transition[])[]
  readonly keepState: boolean
}

/**
 * A state in one place of one tree. A clip used by two mixers has a node under each, and one of its own, because its
 * parents' wrap, events and exit times are compiled into its track. That way only clips, sequences and controllers
 * need clocks.
 */
export interface Node {
  readonly index: number
  readonly state: State
  readonly kind: Kind
  readonly parent: Node | undefined
  /** Its index among the parent's children. */
  readonly slot: number
  /** In a directional set, the direction that it is for. */
  readonly direction: number
  readonly children: readonly Node[]
  /** From the state that is played by name down to itself, and its own index in that. */
  readonly path: readonly Node[]
  readonly level: number
  /** How many mixers and directional sets lie directly above it. */
  readonly depth: number
  /** The topmost of those, or else itself. That one reports the lifecycle events. */
  readonly reporter: Node
  /** The product of the speeds on its path, but for the first. */
  readonly factor: number
  /** Whether it shares its parent's phase. */
  readonly synced: boolean
  /** Whether any of its children does. */
  readonly syncs: boolean
  readonly flip: number
  /** Its library's, unless a directional set above it has sides of its own. */
  readonly faces: number
  /** Whether it is a clip for which a solo row can stand, parents and all. */
  readonly solo: boolean
  /** The directions of a state that have the same speed, ends and stops share this: the index of the first. */
  readonly timing: number
  /** The nearest that has a sync group, among itself and the mixers and sets directly above it. */
  readonly grouped: Node | undefined
  /** For a mixer or directional set this is its first child's, as a measure of times. */
  readonly track: Track
  /** The first of the clip's curves that go into the pose. */
  readonly sampler: Sampler | undefined
  /** Those that are root motion. A sign is −1 where a flip makes it go the other way; the second holds while `faces` mirrors it. */
  readonly motion: readonly { readonly sampler: Sampler; readonly sign: number; readonly mirroredSign: number }[]
  /** The channels that it and its parents name as root motion. */
  readonly rootMotion: readonly string[]
}

export const enum ValueType {
  Float,
  Int,
  Bool,
  Trigger,
}

export interface Parameter {
  readonly index: number
  readonly name: string
  readonly type: ValueType
  readonly initial: number
  /** 0 for none. */
  readonly smoothTime: number
}

export interface Channel {
  readonly name: string
  readonly color: boolean
  /** Its index among the library's angles, or −1. */
  readonly angle: number
  /** Its first lane; a colour has three. */
  readonly lane: number
  readonly initial: number
  /** Whether some state hands it to the game as root motion. */
  readonly moves: boolean
}

export interface Layer {
  readonly index: number
  readonly name: string
  readonly additive: boolean
  /** Weights by the name of a channel or bone; undefined when the layer reaches everything. */
  readonly mask: ReadonlyMap<string, number> | undefined
  /** The mask, by lane. */
  readonly lanes: Float64Array
}

export interface PairFade {
  readonly duration: Span
  readonly startTime: Span | undefined
}

export interface CompiledLibrary {
  readonly name: string | undefined
  readonly initial: State | undefined
  readonly fade: Span | undefined
  /** The side that its art faces: 1 for right, −1 for left, or 0 if it is not side-on. */
  readonly faces: number
  /** By `pairKey`. */
  readonly pairs: ReadonlyMap<number, PairFade>
  readonly states: readonly State[]
  /** Aliases too. */
  readonly stateByName: ReadonlyMap<string, State>
  readonly nodes: readonly Node[]
  readonly stops: readonly Stop[]
  readonly cues: readonly Cue[]
  readonly parameters: readonly Parameter[]
  readonly parameterByName: ReadonlyMap<string, Parameter>
  readonly layers: readonly Layer[]
  readonly layerByName: ReadonlyMap<string, Layer>
  /** Those that are declared or animated. */
  readonly channels: readonly Channel[]
  /** Whether it animates the known channel `flash`, and not one of its own by that name. */
  readonly flashes: boolean
  /** Each lane's value when nothing animates it. */
  readonly restingLanes: Float64Array
  readonly angles: number
  /** The library's own easings, which follow the built-in ones in `easingByName`. */
  readonly easings: readonly ((t: number) => number)[]
  readonly easingByName: ReadonlyMap<string, number>
  /** Which features it uses, so that the others cost nothing. */
  readonly hasSyncGroups: boolean
  readonly hasRootMotion: boolean
  readonly hasMixers: boolean
  readonly hasControllers: boolean
  readonly hasSkeleton: boolean
}

/** The key of a pair fade; undefined stands for any state. */
export function pairKey(library: CompiledLibrary, from: State | undefined, to: State | undefined): number {
  return (from ? from.index + 1 : 0) * (library.states.length + 1) + (to ? to.index + 1 : 0)
}

/** Of the transitions that can leave a controller's child, the one that is tried after `last`, or else first. */
export function nextTransition(controller: State, slot: number, last?: Transition): Transition | undefined {
  let edge = last ? last.next : controller.fromAny.at(0)
  while (edge?.barred === slot) edge = edge.next
  return edge || (last && last.from >= 0) ? edge : controller.children[slot].transitions.at(0)
}

export function isMixer(kind: Kind): boolean {
  return kind >= Kind.Linear && kind <= Kind.Manual
}

/** Mixers and directional sets have no clock: they read that of a child. */
export function hasClock(kind: Kind): boolean {
  return kind === Kind.Clip || kind >= Kind.Sequence
}

/** The node `levels` above `node`. */
export function ancestor(node: Node, levels: number): Node {
  return node.path[node.level - levels]
}

/** The node that times are measured on before a state plays. A controller has no length, so that is its entry. */
export function yardstick(node: Node): Node {
  while (node.track.length === Infinity) node = node.children[0]
  return node
}
