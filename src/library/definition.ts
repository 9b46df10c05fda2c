/** Any value that JSON can hold. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json }

/** Seconds, or a string with a unit: `'0.25s'`, `'0.4x'` (of the state's length) or `'3f'` (the start of that frame). */
export type Time = number | `${number}${'s' | 'x' | 'f'}`

/** How long a fade takes. `'remaining'` is the time left until the outgoing clip's own end. */
export type FadeTime = Time | 'remaining'

/** What a state does at the end of a cycle: go round, turn back, stay on its last pose, or stop. */
export type Wrap = 'loop' | 'pingpong' | 'hold' | 'once'

/**
 * How a fade treats a state that already has weight w. `'fixedSpeed'` takes 1 − w of the duration, `'fixedDuration'`
 * all of it, and `'fromStart'` fades a fresh copy in from time 0.
 */
export type FadeMode = 'fixedSpeed' | 'fixedDuration' | 'fromStart'

/** A built-in easing, or the name of one in the library's `easings`. */
export type Easing =
  | 'linear'
  | 'step'
  | `${'in' | 'out' | 'inOut'}${'Quad' | 'Cubic' | 'Quart' | 'Quint' | 'Sine' | 'Expo' | 'Circ' | 'Back' | 'Elastic' | 'Bounce'}`
  | (string & {})

/** A direction on screen; y points down. */
export type Direction = 'right' | 'downRight' | 'down' | 'downLeft' | 'left' | 'upLeft' | 'up' | 'upRight'

/**
 * An action's argument: a constant, a field of the event (`{ event: 'eid' }`), or what an earlier call in the same list
 * returned (`{ result: 0 }`). Wrap a constant that looks like one of those in `{ constant: … }`.
 */
export type ActionArgument =
  | { readonly event: 'eid' | 'type' | 'name' | 'state' | 'layer' | 'late' | 'value' }
  | { readonly result: number }
  | { readonly constant: Json }
  | Json

/** A call to a function given to `registerActions`, or to the built-in `play`, `stop` or `setParameter`. */
export interface ActionDefinition {
  readonly call: string
  readonly args?: readonly ActionArgument[]
}

/** A marker, or with `until` a window that opens and closes. */
export interface EventDefinition {
  /** What listeners filter by. Several events may share one. */
  readonly name: string
  /** When it fires, or the window opens. At most the state's length. */
  readonly at: Time
  /** When the window closes. */
  readonly until?: Time
  /** Handed to listeners as `event.value`. */
  readonly value?: Json
  /** Run in order when the marker fires, and when the window opens and closes. */
  readonly actions?: readonly ActionDefinition[]
}

/** A curve's key. The easing shapes the segment that leaves it. A colour is `0xrrggbb` or `'#rrggbb'`. */
export type CurveKey = readonly [time: Time, value: number | `#${string}`, easing?: Easing]

/** A test of a parameter. A name alone means that the trigger or bool is set. */
export type Condition<Parameter extends string = string> =
  | readonly [parameter: Parameter]
  | readonly [parameter: Parameter, comparison: '==' | '!=' | '>' | '>=' | '<' | '<=', value: number | boolean]

/** One edge of a controller. */
export interface TransitionDefinition<State extends string = string, Parameter extends string = string> {
  /** `'*'` is any state. */
  readonly from: State | '*'
  readonly to: State
  /** Conditions that must all hold. */
  readonly when?: readonly Condition<Parameter>[]
  /** Holds from this time on for a state that ends, and once per lap for a loop. */
  readonly exitTime?: Time
  readonly fade?: FadeTime
  readonly fadeMode?: FadeMode
  readonly easing?: Easing
  /** Where `to` starts. */
  readonly startTime?: Time
  /** `false` keeps other transitions waiting until this one's fade is over. Default `true`. */
  readonly interruptible?: boolean
  /** Lets a transition from `'*'` restart the present state. Default `false`. */
  readonly reenter?: boolean
}

/** The fields that every kind of state may have. */
export interface StateSettings<State extends string = string, Layer extends string = string> {
  /** Takes every field that is not given here from another state. */
  readonly extends?: State
  /** Default: `'loop'` for a clip, `'hold'` for a sequence, and otherwise as the shown or heaviest child. */
  readonly wrap?: Wrap
  /** Ends a loop or ping-pong after this many cycles, and holds. */
  readonly repeat?: number
  /** Default 1. Negative plays backwards. */
  readonly speed?: number
  /** The fade into this state. */
  readonly fade?: FadeTime
  readonly fadeMode?: FadeMode
  /** The easing of the fade into this state. */
  readonly easing?: Easing
  /** Where it starts. A state that has this restarts on every `play`. */
  readonly startTime?: Time
  /** When it reports `end` and hands over. Playback itself goes on as before. */
  readonly endTime?: Time
  /** The state that follows its end. */
  readonly next?: State
  /** Fades its layer out over this time from its end. */
  readonly fadeOut?: FadeTime
  /** The layer that it plays on unless a command names another. Default: the lowest. */
  readonly layer?: Layer
  /** States of one group take over each other's phase, and keep in step across layers. */
  readonly syncGroup?: string
  readonly events?: readonly EventDefinition[]
  /** Lets it go on firing its events, `end` included, while it fades out. Default `false`. */
  readonly eventsWhileFading?: boolean
  /** Channels whose movement goes to the game as a delta per update, and not into the pose. */
  readonly rootMotion?: readonly string[]
}

/** Frames, curves, a Spine animation, or any mix of them. */
export interface ClipDefinition<State extends string = string, Layer extends string = string> extends StateSettings<
  State,
  Layer
> {
  readonly type?: 'clip'
  /** Indices into a sheet's frames. Needs `fps` or `durations`. */
  readonly frames?: readonly number[]
  /** Frames a second. */
  readonly fps?: number
  /** Seconds for each frame. */
  readonly durations?: readonly number[]
  /** Keys in order of time, by channel. */
  readonly curves?: Readonly<Record<string, readonly CurveKey[]>>
  /** Seconds, for a clip without frames. Default: its last key. */
  readonly length?: number
  /** The name of a Spine animation. */
  readonly animation?: string
}

/** A mixer's child. With `sync: false` it keeps its own clock. */
interface MixerChild<State> {
  readonly state: State
  readonly sync?: boolean
}

/** Blends the two children on either side of one parameter. */
export interface LinearDefinition<
  State extends string = string,
  Parameter extends string = string,
  Layer extends string = string,
> extends StateSettings<State, Layer> {
  readonly type: 'linear'
  readonly parameter: Parameter
  readonly children: readonly (MixerChild<State> & { readonly at: number })[]
  /** Whether it speeds up above the top threshold. Default `true`. */
  readonly extrapolate?: boolean
}

/** Blends children placed on a plane, by position (`'cartesian'`) or by direction and magnitude (`'polar'`). */
export interface PlanarDefinition<
  State extends string = string,
  Parameter extends string = string,
  Layer extends string = string,
> extends StateSettings<State, Layer> {
  readonly type: 'cartesian' | 'polar'
  readonly parameter: readonly [x: Parameter, y: Parameter]
  readonly children: readonly (MixerChild<State> & { readonly at: readonly [x: number, y: number] })[]
}

/** Blends children whose weights are parameters. */
export interface ManualDefinition<
  State extends string = string,
  Parameter extends string = string,
  Layer extends string = string,
> extends StateSettings<State, Layer> {
  readonly type: 'manual'
  readonly children: readonly (MixerChild<State> & { readonly parameter: Parameter })[]
}

/** Shows one of 2, 4 or 8 children, by the entity's facing. */
export interface DirectionalDefinition<
  State extends string = string,
  Layer extends string = string,
> extends StateSettings<State, Layer> {
  readonly type: 'directional'
  readonly directions: {
    readonly [D in Direction]?: State | { readonly state: State; readonly flipX?: boolean; readonly flipY?: boolean }
  }
  /** Degrees that the facing must go past a border before the set turns. Default 5. */
  readonly hysteresis?: number
}

/** Plays its children in turn, each until its own end. */
export interface SequenceDefinition<State extends string = string, Layer extends string = string> extends StateSettings<
  State,
  Layer
> {
  readonly type: 'sequence'
  /** `fade` is the fade into that child. */
  readonly children: readonly { readonly state: State; readonly fade?: FadeTime }[]
}

/** A state machine as data. Its children are the states that `entry` and `transitions` name. */
export interface ControllerDefinition<
  State extends string = string,
  Parameter extends string = string,
  Layer extends string = string,
> extends StateSettings<State, Layer> {
  readonly type: 'controller'
  /** The state that it starts in. */
  readonly entry: State
  /** Tried in order, those from `'*'` first. */
  readonly transitions: readonly TransitionDefinition<State, Parameter>[]
  /** Starts again in the state that it was stopped in, not at `entry`. Default `false`. */
  readonly keepState?: boolean
}

type Kinds<State extends string, Parameter extends string, Layer extends string> =
  | ClipDefinition<State, Layer>
  | LinearDefinition<State, Parameter, Layer>
  | PlanarDefinition<State, Parameter, Layer>
  | ManualDefinition<State, Parameter, Layer>
  | DirectionalDefinition<State, Layer>
  | SequenceDefinition<State, Layer>
  | ControllerDefinition<State, Parameter, Layer>

/** Any kind of state. One that `extends` another may leave out any field. */
export type StateDefinition<
  State extends string = string,
  Parameter extends string = string,
  Layer extends string = string,
> = Kinds<State, Parameter, Layer> | (Partial<Kinds<State, Parameter, Layer>> & { readonly extends: State })

/** A parameter's type. A trigger stays set until a transition takes it. */
export type ParameterType = 'float' | 'int' | 'bool' | 'trigger'

/** A value that steers mixers and controllers. */
export interface ParameterDefinition {
  readonly type: ParameterType
  /** Default: 0 or `false`. */
  readonly default?: number | boolean
  /** For a float: seconds in which it covers about 59% of the way to a new target. */
  readonly smoothTime?: number
}

/** A value that curves animate. Angles are in radians. */
export interface ChannelDefinition {
  /** Its value when nothing animates it. */
  readonly default?: number | `#${string}`
  readonly kind?: 'number' | 'angle' | 'color'
}

/** A layer plays its own states, over or added to those beneath it. */
export interface LayerDefinition<Layer extends string = string> {
  readonly name: Layer
  /** Adds each clip's difference from its first sample, and does not override. Default `false`. */
  readonly additive?: boolean
  /** The channels or bones that it reaches: a list of names, or weights from 0 to 1 by name. Default: all. */
  readonly mask?: readonly string[] | Readonly<Record<string, number>>
}

/** The fade from one state to another. Either side may be `'*'`. */
export interface PairFadeDefinition<State extends string = string> {
  readonly from: State | '*'
  readonly to: State | '*'
  readonly duration: FadeTime
  /** Where `to` starts when it follows `from`. */
  readonly startTime?: Time
}

/** Everything that a kind of entity can play. Plain JSON, apart from `easings`. */
export interface LibraryDefinition<
  State extends string = string,
  Parameter extends string = string,
  Layer extends string = string,
> {
  /** Where an editor finds the JSON Schema. */
  readonly $schema?: string
  /** The version of the definition format. Default 1. */
  readonly version?: 1
  /** Identifies the library in snapshots. */
  readonly name?: string
  /** Plays on `addAnimator`. */
  readonly initial?: State
  /**
   * The side that side-on art is drawn facing. A state with no sides of its own gets `flipX` while the entity faces the other
   * way, and every `flipX` negates the channels `x` and `rotation`.
   */
  readonly faces?: 'right' | 'left'
  readonly states: Readonly<Record<string, StateDefinition<State, Parameter, Layer>>>
  /** The fade when nothing else names one. Default 0. */
  readonly fade?: FadeTime
  readonly fades?: readonly PairFadeDefinition<State>[]
  /** Other names for states. */
  readonly aliases?: Readonly<Record<string, State>>
  /** Easings of your own, from progress 0..1 to eased progress. They must be pure. */
  readonly easings?: Readonly<Record<string, (t: number) => number>>
  readonly parameters?: Readonly<Record<string, ParameterDefinition>>
  /** `x`, `y`, `rotation`, `scaleX`, `scaleY`, `alpha`, `tint`, `flash` and `flashColor` are known without being declared. */
  readonly channels?: Readonly<Record<string, ChannelDefinition>>
  /** Lowest first. Default: one layer, `base`. */
  readonly layers?: readonly LayerDefinition<Layer>[]
  /** What the studio needs to open the library again. The runtime ignores it. */
  readonly studio?: Json
}
