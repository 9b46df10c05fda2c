// Posts the fighters over a field that grows with their number. Seen from afar, they spell that number.
import { addEntity, removeEntity, type World } from 'bitecs'
import type { Point } from 'bitecs-animation/sheets'
import type { Fighters } from './wander'

/** Square pixels for each fighter in the ranks. */
const ROOM = 640
/** One in so many roams the whole field instead. */
const STRAGGLERS = 12
/** Digits of 3 by 5 cells: an octal figure for each row, top first. */
const DIGITS = ['75557', '26227', '71747', '71717', '55711', '74717', '74757', '71111', '75757', '75717']

/** The top left corners of the cells that spell a text, about its middle, and which digit each is of. */
function spell(text: string) {
  return [...text].flatMap((digit, place) =>
    [...DIGITS[Number(digit)]].flatMap((bits, row) =>
      [0, 1, 2]
        .filter((column) => Number(bits) & (4 >> column))
        .map((column) => ({ x: place * 4 + column - text.length * 2 + 0.5, y: row - 2.5, place })),
    ),
  )
}

/** Replaces all the fighters with `count` new ones. Returns the field's width, and a crowded spot near its middle. */
export function muster(world: World, fighters: Fighters, count: number): { width: number; thick: Point } {
  const { all, position, post, pace, team } = fighters
  const cells = spell(String(count))
  const side = Math.sqrt((count * ROOM) / cells.length)
  const columns = String(count).length * 4 + 1

  for (const eid of all.splice(0).reverse()) removeEntity(world, eid)
  for (let i = 0; i < count; i++) {
    const eid = addEntity(world)
    const along = (i * cells.length) / count
    const cell = cells[Math.floor(along)]
    const straggles = i % STRAGGLERS === 0
    // Steps of the golden ratio leave no clumps and no gaps.
    const x = straggles ? (Math.random() - 0.5) * columns : cell.x + ((i * 0.618033988749895) % 1)
    const y = straggles ? (Math.random() + Math.random() - 1) * 6 : cell.y + (along % 1)
    position.x[eid] = post.x[eid] = x * side
    position.y[eid] = post.y[eid] = y * side
    pace[eid] = 0.8 + Math.random() * 0.4
    team[eid] = (cell.place + Number(Math.random() < 0.25)) % 2
    all.push(eid)
  }

  const middles = cells.map(({ x, y }) => ({ x: (x + 0.5) * side, y: (y + 0.5) * side }))
  const thick = middles.reduce((a, b) => (Math.hypot(a.x, a.y) <= Math.hypot(b.x, b.y) ? a : b))
  return { width: columns * side, thick: { x: Math.round(thick.x), y: Math.round(thick.y) } }
}
