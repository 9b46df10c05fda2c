import { FIRST_CAPACITY } from './table'

export const enum AnimatorFlag {
  Paused = 1,
  /** The last speed other than 0 was negative. */
  Backward = 2,
  /** The last horizontal facing was to the left. */
  Leftward = 4,
  /** Some listener or wait is filtered by this entity. */
  Watched = 8,
  /** What it plays is in rows of `Playback`, and not of `Solo`. */
  Tree = 16,
  /** It stands still until its `thaw`. */
  Frozen = 32,
  /** One of its layers may have a queue, or a weight other than a steady 1. */
  Layered = 64,
  /** The base layer's last current state was stopped before its end. */
  CutShort = 128,
}

/** Per entity. */
export function createAnimator(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    /** Index into `Store.bindings`; 0 without an animator. */
    library: new Uint16Array(n),
    flags: new Uint8Array(n),
    /** Counts plays, across reuse of the id. Playbacks, events and waits carry the number of their play. */
    serial: new Int32Array(n),
    /** The first serial of the present entity; anything older belongs to one that was removed. */
    generation: new Int32Array(n),
    speed: new Float64Array(n),
    /** The last direction shown, in eighths of a turn clockwise from the right. */
    direction: new Uint8Array(n),
    /** Two numbers: its last facing vector, or zeros for down. Enabled by `setFacing`. */
    facing: new Float64Array(0),
    /** The base layer's row in `Group`; the others follow by `next`, lowest first. */
    layers: new Int32Array(n),
    /** Its first row of `Solo` or of `Playback`: lower layers first, then older before newer, parents before children. */
    first: new Int32Array(n),
    /**
     * Seconds of `dt` until its next moment, but for the stops of solo rows: 0 while it is awake, and infinite if there is
     * none. Its fades, and the clocks of a tree, are not moved on every update. They stand at that moment.
     */
    wait: new Float64Array(n).fill(Infinity),
    /** Four times the last `delivery.round` in which listeners played on it, plus how often, up to 3. Enabled by such a play. */
    replays: new Int32Array(0),
    /** Its first row in `Kept`. Enabled by `keepState`. */
    kept: new Int32Array(0),
    /** Seconds of `dt` until a freeze is over. Enabled by `freeze`. */
    thaw: new Float64Array(0),

    // Derived, so that what runs on every tick need not look at the rows:
    /** 1 + the index of the base layer's current state; 0 if it has none, or that is fading out. */
    current: new Uint16Array(n),
    /** How far from `direction` it can face and turn no set; see `staysFacing`. 0 if not known. Enabled with `facing`. */
    leeway: new Float32Array(0),
  }
}
