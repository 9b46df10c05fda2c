import { DIRECTIONS } from '../../components/library'
import type { Direction } from '../library/definition'
import type { SheetSet } from './sheet'

/** The sets that the runtime accepts, smallest first. */
const SHAPES = [
  [0, 4],
  [2, 6],
  [0, 2, 4, 6],
  [1, 3, 5, 7],
  [0, 1, 2, 3, 4, 5, 6, 7],
]

/**
 * The smallest directional set that holds the given states. A missing side mirrors the other; a direction that is
 * still missing shows its nearest neighbour.
 */
export function directionalSet(states: ReadonlyMap<Direction, string>): SheetSet {
  const drawn = DIRECTIONS.map((direction, i) => {
    const mirrored = states.get(DIRECTIONS[(12 - i) % 8])
    return states.get(direction) ?? (mirrored === undefined ? undefined : { state: mirrored, flipX: true })
  })
  const shape = SHAPES.find((each) => drawn.every((child, i) => child === undefined || each.includes(i))) as number[]
  const nearest = (i: number) => {
    // On a tie a diagonal takes the side view, as the runtime does.
    const turn = i % 4 === 1 ? -1 : 1
    const around = [0, 1, -1, 2, -2, 3, -3, 4].map((step) => drawn[(i + 8 + step * turn) % 8])
    return around.find((child) => child !== undefined)
  }
  return { type: 'directional', directions: Object.fromEntries(shape.map((i) => [DIRECTIONS[i], nearest(i)])) }
}
