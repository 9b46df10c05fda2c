import { FIRST_CAPACITY } from './table'

/** A solo row has these beside the bits of `Flag` that systems/solo/implied.ts lists. */
export const enum SoloFlag {
  /** Its clip is the one that the layer's current state has come to. */
  Current = 1 << 17,
  /** Its end has ended a sequence, whose exit times are yet to be crossed. */
  Exiting = 1 << 18,
}

/**
 * One row for each clip that plays, with a countdown to its next stop. The stop implies the clip, and the clip the sets,
 * sequences and controllers above it, so those have no rows.
 *
 * The row with an entity's id is its *own*, and holds the clip that its base layer shows. The rows past the last id are a pool
 * for all others. The rows of a layer cross-fade at one level of their paths, and the node at that level is a row's *member*.
 */
export function createSolo(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    /** Its next stop, as a row of `Store.stops`; 0 in a row that is not in use. */
    stop: new Int32Array(n),
    /** Seconds of `dt` until then; infinite if there is none. */
    wait: new Float64Array(n).fill(Infinity),
    /** Seconds of `dt` per second of its clock. */
    pace: new Float64Array(n),
    /** Whole laps of the clip, and of a looping sequence above it. */
    laps: new Int32Array(n),
    rounds: new Int32Array(n),
    /** The mask of open windows. */
    windows: new Int32Array(n),
    flags: new Int32Array(n),
    /** The play that it belongs to; see `Animator.serial`. */
    serial: new Int32Array(n),
    /** The speed of the state at the top of its path, with sign. */
    speed: new Float64Array(n),
    /** Its member's. While `fade` is set this is derived, and only as recent as the last `weighFade`. */
    weight: new Float64Array(n),
    fade: new Int32Array(n),
    /** The indices of its layer, and of its member in the clip's path. */
    layer: new Uint8Array(n),
    level: new Uint8Array(n),
    /** Its entity, and that entity's next row. */
    eid: new Int32Array(n),
    next: new Int32Array(n),
  }
}
