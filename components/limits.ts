/** The most of each thing that the runtime takes. More is refused with the limit's name. */
export const limits = /* @__PURE__ */ Object.freeze({
  /** States in a library. */
  states: 65_000,
  /** Frames in a clip, and keys in a curve. */
  frames: 100_000,
  /** Events on a state, transitions in a controller, and the entries of any other list in a definition. */
  entries: 10_000,
  /** Windows on a state, those of the mixers and directional sets around it included. */
  windows: 32,
  /** Depth of states in states, of `extends`, and of an event's value. */
  nesting: 32,
  /** States that one state plays at once, as a mixer does with all of its children. */
  playbacks: 1024,
  /** A library's states, frames and events, counted once for each place and direction that they play in. */
  librarySize: 2_000_000,
  /** Layers in a library. */
  layers: 64,
  /** Parameters in a library. */
  parameters: 1024,
  /** Channels in a library. */
  channels: 256,
  /** Libraries used in one world. */
  libraries: 65_000,
  /** States queued on one layer. */
  queue: 256,
  /** Hand-overs of one entity in one update. */
  handOvers: 1024,
  /** Changes of logic state inside each other's callbacks. */
  logicDepth: 256,
  /** Entries in a trace. */
  traceEntries: 1_000_000,
  /** The highest entity id. */
  entityId: 2 ** 24 - 1,
})

/** A boundary counts as reached within this many seconds. */
export const EPSILON = 1e-9
