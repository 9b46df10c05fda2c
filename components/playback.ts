import { FIRST_CAPACITY, interleave } from './table'

export const REACH_SHIFT = 22

export const enum Flag {
  Paused = 1 << 0,
  /** The clock runs backwards, so `time` counts from the end of the lap. */
  Reversed = 1 << 1,
  /** The stops at the clock's very position are still to be crossed. */
  Fresh = 1 << 2,
  /** Not yet moved from where it was put by default, so a negative speed starts it from its end. */
  AtRest = 1 << 3,
  /** The windows around the clock's position are still to be opened. */
  Opening = 1 << 4,
  /** Too many laps for one update: the clock runs past its stops, and the laps are counted afterwards. */
  Skipping = 1 << 5,
  /** It turned round beyond its `endTime`, so it ends with its last lap. */
  Missed = 1 << 6,
  /** It has reported `start`, so it owes a `stop`. */
  Started = 1 << 7,
  Interrupted = 1 << 8,
  Ended = 1 << 9,
  /** Its `end` was dropped by a listener's command, so it still owes an `interrupt`. */
  Unheard = 1 << 10,
  /** It is fading to 0, by itself or with its layer. */
  Outgoing = 1 << 11,
  /** Outgoing, and no longer firing events. */
  Quiet = 1 << 12,
  /** A sequence that lets its endless child finish. */
  Released = 1 << 13,
  /** A controller that has taken a transition on conditions in this update. */
  Took = 1 << 14,
  /** A controller whose running fade may not be interrupted. */
  Locked = 1 << 15,
  /** A controller that may have a hand-over to take. */
  Check = 1 << 16,

  // Worked out by `refresh`:
  /** It or a parent is quiet. */
  Leaving = 1 << 17,
  /** It fires no markers: it is leaving, or has no weight in a mixer. */
  Muted = 1 << 18,
  /** A synced clip that reads another's clock. */
  Follower = 1 << 19,
  /** Its clock decides when the state above it that reports lifecycle events ends. */
  Decisive = 1 << 20,
  /** Its layer shows its frame. */
  Shown = 1 << 21,
  /** A number: through how many mixers and directional sets its clock is the one that they read. */
  Reach = 63 << REACH_SHIFT,
  Derived = Leaving | Muted | Follower | Decisive | Shown | Reach,

  /** A number: the laps that it has begun in the present step, up to 15. */
  Spin = 1 << 28,
  Spins = 15 << 28,
}

/** Pooled: in a tree, one row for each state that has influence. Rows link to each other by index; 0 is "none". */
export function createPlayback(n = FIRST_CAPACITY) {
  const [node, flags, serial, after] = interleave(new Int32Array(n))
  const [laps, cursor, fade, group] = interleave(new Int32Array(n))
  const [inner, next, clock, windows] = interleave(new Int32Array(n))
  const [time, rate, weight, speed] = interleave(new Float64Array(n))
  return {
    capacity: n,
    /** Index into the library's nodes. */
    node,
    flags,
    /** The play that it belongs to; see `Animator.serial`. */
    serial,
    /** The `Group` that it is in, the one that holds its children, and the sibling after it. */
    group,
    inner,
    next,
    /** The next of all the entity's playbacks. */
    after,
    /** The playback whose clock it reads; itself if it has its own. */
    clock,
    /** Seconds into the lap in the direction of play, and whole laps before it. It runs on after the last lap. */
    time,
    laps,
    /** The next stop to cross, as an index into the library's stops. */
    cursor,
    /** The mask of open windows. */
    windows,
    /** Its own factor, with sign. */
    speed,
    /** A further factor for a linear mixer above its top threshold. Enabled by mixers. */
    boost: new Float64Array(0),
    /** Seconds of its clock per second of the entity's time; never negative. */
    rate,
    /** Within its group. While `fade` is set this is derived, and only as recent as the last `weighFade`. */
    weight,
    fade,
  }
}

/** Pooled: one layer of an entity in either form, or the children of one playback. */
export function createGroup(n = FIRST_CAPACITY) {
  const [first, current, host, driver] = interleave(new Int32Array(n))
  const [ended, queue, factor, presence] = interleave(new Int32Array(n))
  const [layer, next, frame, flip] = interleave(new Int32Array(n))
  return {
    capacity: n,
    /** Index into the library's layers. */
    layer,
    /** The playback whose children these are; 0 for a layer. */
    host,
    /** Its oldest playback. In a solo entity, this and the next are 0. */
    first,
    /** The current playback; in a mixer the heaviest. */
    current,
    /** In a mixer or directional set: the child whose clock it reads. */
    driver,
    /** In a controller: 1 + the node that it travels to. Enabled by the first `travel`. */
    goal: new Int32Array(0),

    // Layers only:
    next,
    /** Its first row in `Queued`. */
    queue,
    /** 1 + the last state that ended. */
    ended,
    /** The last frame that it showed, and its `Flip` bits. Kept only in a library with several layers. */
    frame,
    flip,
    /** Rows in `Fade` for the game's weight and for the layer's own fades in and out; 0 means a weight of 1. */
    factor,
    presence,
  }
}

/** Pooled: one weight on its way. The rows of one cross-fade have equal progress. A layer's weight rests at rate 0. */
export function createFade(n = FIRST_CAPACITY) {
  const [from, target, progress, rate] = interleave(new Float64Array(n))
  const [next, easing, reports] = interleave(new Int32Array(n))
  return {
    capacity: n,
    next,
    from,
    target,
    /** From 0 to 1, and its change per second of the entity's time. */
    progress,
    rate,
    easing,
    /** 1 if its end is reported as `faded`. */
    reports,
    /** The weight, as `weighFade` last worked it out. */
    value: new Float64Array(n),
  }
}

/** Pooled: a queued state with the options of its call. Units, modes and easings are stored plus 1, with 0 for "not given". */
export function createQueued(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    next: new Int32Array(n),
    state: new Uint16Array(n),
    serial: new Int32Array(n),
    fade: new Float64Array(n),
    fadeUnit: new Uint8Array(n),
    fadeMode: new Uint8Array(n),
    easing: new Uint16Array(n),
    startTime: new Float64Array(n),
    startUnit: new Uint8Array(n),
    /** NaN if not given. */
    speed: new Float64Array(n),
  }
}

/** Pooled: the child that a controller with `keepState` was last in. */
export function createKept(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    next: new Int32Array(n),
    /** The child's node; the controller is its parent. */
    node: new Int32Array(n),
  }
}
