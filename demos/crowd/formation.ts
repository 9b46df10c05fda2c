// Posts the enemies over a field that grows with their number. Seen from afar, they spell that number.
import { addEntity, removeEntity, type World } from 'bitecs'
import { type Horde, TREES } from './horde'

/** Square pixels for each enemy in the ranks. */
const ROOM = 640
/** One in so many roams the whole field instead. */
const STRAGGLERS = 12
/** Digits of 3 by 5 cells: an octal figure for each row, top first. */
const DIGITS = ['75557', '26227', '71747', '71717', '55711', '74717', '74757', '71111', '75757', '75717']

/** The top left corners of the cells that spell a text, about its middle. */
function spell(text: string) {
  return [...text].flatMap((digit, place) =>
    [...DIGITS[Number(digit)]].flatMap((bits, row) =>
      [0, 1, 2]
        .filter((column) => Number(bits) & (4 >> column))
        .map((column) => ({ x: place * 4 + column - text.length * 2 + 0.5, y: row - 2.5 })),
    ),
  )
}

/** Replaces everybody, with `count` enemies. The hero starts at the edge of the ranks nearest to the middle. */
export function muster(world: World, horde: Horde, count: number): void {
  const { enemies, trees, position, post, pace } = horde
  const cells = spell(String(count))
  const side = Math.sqrt((count * ROOM) / cells.length)
  const columns = String(count).length * 4 + 1

  const old = [...enemies.splice(0), ...trees.splice(0), horde.hero, horde.bar].filter((eid) => eid > 0)
  for (const eid of old.reverse()) removeEntity(world, eid)
  horde.health.fill(0)
  horde.depth.fill(0)

  function spawn(x: number, y: number): number {
    const eid = addEntity(world)
    position.x[eid] = post.x[eid] = x
    position.y[eid] = post.y[eid] = y
    return eid
  }

  for (let i = 0; i < count; i++) {
    const along = (i * cells.length) / count
    const cell = cells[Math.floor(along)]
    const straggles = i % STRAGGLERS === 0
    // Steps of the golden ratio leave no clumps and no gaps.
    const x = straggles ? (Math.random() - 0.5) * columns : cell.x + ((i * 0.618033988749895) % 1)
    const y = straggles ? (Math.random() + Math.random() - 1) * 6 : cell.y + (along % 1)
    enemies.push(spawn(x * side, y * side))
    pace[enemies[i]] = 0.8 + Math.random() * 0.4
  }

  const edges = cells.map(({ x, y }) => ({ x: Math.round(x * side) - 10, y: Math.round((y + 0.5) * side) }))
  const start = edges.reduce((a, b) => (Math.hypot(a.x, a.y) <= Math.hypot(b.x, b.y) ? a : b))
  // A sunflower's spiral spreads the trees evenly without looking like a grid.
  for (let i = 1; i <= TREES; i++) {
    const radius = Math.sqrt(i) * 110
    trees.push(spawn(start.x + Math.cos(i * 2.39996) * radius, start.y + Math.sin(i * 2.39996) * radius))
  }
  horde.hero = spawn(start.x, start.y)
  horde.bar = spawn(start.x, start.y)
  horde.depth[horde.bar] = 1
  Object.assign(horde, { edge: { x: (columns * side) / 2, y: 6 * side }, life: 1, slain: 0 })
}
