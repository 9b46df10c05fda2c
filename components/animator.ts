import { FIRST_CAPACITY } from './table'

export const enum AnimatorFlag {
  Paused = 1,
  /** The last speed other than 0 was negative. */
  Backward = 2,
  /** The last horizontal facing was to the left. */
  Leftward = 4,
  /** Some listener or wait is filtered by this entity. */
  Watched = 8,
  /** It sleeps, and all that it plays but for ghosts is its lead, by itself or in a controller, in a way that `cut` can replace. */
  Plain = 16,
  /** It sleeps with no lead, and nothing lies ahead of it but the stops of endless loops. */
  Looping = 32,
  Asleep = Plain | Looping,
  /** It is plain, and has ghosts. */
  Haunted = 64,
}

/** The words of `Animator.tally`. */
export const enum Tally {
  Serial,
  Laps,
  Count,
}

/**
 * Per entity. An entity's playbacks are not advanced on every update: `wait` counts down to its next boundary, and
 * until then its clocks and fades stand at a moment that lies `span − wait` seconds back.
 */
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
    /** The angle of the last facing vector, for `headingOf`. Enabled by the first that is not down. */
    heading: new Float64Array(0),
    /** The last direction shown, in eighths of a turn clockwise from the right. */
    direction: new Uint8Array(n),
    /** The base layer's row in `Group`; the others follow by `next`, lowest first. */
    layers: new Int32Array(n),
    /** The first of all its playbacks, parents before children and lower layers first; the rest follow by `after`. */
    first: new Int32Array(n),
    /** Seconds of `dt` until the next boundary; infinite when there is none. */
    wait: new Float64Array(n).fill(Infinity),
    /** Seconds of `dt` from the moment at which its rows stand to that boundary; −∞ if only the lead's time matters. */
    span: new Float64Array(n),
    /** The playback whose plain stops the fast path crosses, or 0. Its `time`, `laps` and `cursor` are then stale. */
    lead: new Int32Array(n),
    /** Two `Tally` words for each entity: all that the lead's events need of its row. */
    tally: new Int32Array(n * Tally.Count),
    /** The lead's next stop, which is the boundary, as an index into `Store.hops`; negated if `span` is kept. */
    hop: new Int32Array(n),
    /** Seconds of `dt` per second of the lead's clock. */
    pace: new Float64Array(n),
    /** The `span` at which something other than the lead is due, rounded down. */
    horizon: new Float32Array(n),
    /** The lines of its channels hold while `wait` is above this. Whatever raises `wait` ends them. Enabled by channels. */
    lineEnd: new Float32Array(0),
    /** Its first row in `Kept`. Enabled by `keepState`. */
    kept: new Int32Array(0),
    /** While it is haunted: its oldest row in `Ghost`. Enabled by the first ghost. */
    ghost: new Int32Array(0),
  }
}
