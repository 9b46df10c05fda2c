import type { Node } from './library'

/**
 * One state that has influence, as of now, whichever form its entity is in. `readPlaying` lists these, and reuses them for
 * the next reading.
 */
export class Playing {
  node!: Node
  /** The index of its layer. */
  layer = 0
  /** The next in the list: lower layers first, then older before newer, parents before children. */
  after: Playing | undefined = undefined
  parent: Playing | undefined = undefined
  /** Whether it is the current state of its layer, or the `current` of its parent. */
  isCurrent = false
  /** The child that a sequence or controller is in, that a set shows, or that is a mixer's heaviest. */
  current: Playing | undefined = undefined
  /** The child whose clock a mixer or set reads. */
  driver: Playing | undefined = undefined
  /** The state whose clock it reads; itself if it has its own. */
  clock: Playing = this
  /** `Flag` bits. */
  flags = 0
  /** The play that it belongs to; see `Animator.serial`. */
  serial = 0
  /** Its own factor, with sign, and a linear mixer's further one above its top threshold. */
  speed = NaN
  boost = NaN
  /** Its row in `Fade`, or 0. */
  fade = 0
  /** Within its layer or parent. One that fades has it only after `weighPlaying`. */
  weight = NaN
  /** After `weighPlaying`: through its parents, and then as it counts in the pose, scaled with its layer. */
  total = NaN
  share = NaN
  /** For a controller, 1 + the node that it travels to, or 0. */
  goal = 0
  /** The row that holds it, of `Playback` or of `Solo`; 0 for a parent that a solo row implies. */
  row = 0

  // Of a state that has its own clock, as in `Playback`:
  time = NaN
  laps = 0
  rate = NaN
  cursor = 0
  windows = 0
}
