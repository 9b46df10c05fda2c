import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre'
import type { State, Transition } from '../../components/library'

/** The slot of the box that stands for "any state", as in `Transition.from`. */
export const ANY = -1

export interface Box extends Point {
  readonly slot: number
  readonly label: string
  readonly width: number
  readonly height: number
}

/** One arrow stands for all the transitions between two states. */
export interface Arrow {
  readonly from: number
  readonly to: number
  readonly transitions: Transition[]
  points: readonly Point[]
}

interface Diagram extends Point {
  readonly width: number
  readonly height: number
  /** By their centres. */
  readonly boxes: readonly Box[]
  readonly arrows: readonly Arrow[]
}

/** More than this is neither quick to lay out nor possible to read. */
const MOST_STATES = 40
const MOST_ARROWS = 80
const LONGEST_LABEL = 16
/** Pixels. */
const LETTER = 6.7
const MARGIN = 6
const ROOM = 340

function gatherArrows({ transitions }: State): Arrow[] {
  const arrows = new Map<string, Arrow>()
  for (const transition of transitions) {
    const { from, to } = transition
    const arrow = arrows.get(`${from} ${to}`)
    if (arrow) arrow.transitions.push(transition)
    else arrows.set(`${from} ${to}`, { from, to, transitions: [transition], points: [] })
  }
  return [...arrows.values()]
}

/** Tells which arrows lead back towards the entry. Laid out in reverse, they make the graph read from the entry on. */
function findReturns(arrows: Arrow[]): (arrow: Arrow) => boolean {
  const reached = [0]
  for (const slot of reached) {
    for (const { from, to } of arrows) if (from === slot && !reached.includes(to)) reached.push(to)
  }
  return ({ from, to }) => reached.indexOf(from) > reached.indexOf(to)
}

function arrange(controller: State, arrows: Arrow[], rankdir: 'LR' | 'TB'): Diagram {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true })
  graph.setGraph({ rankdir, nodesep: 14, edgesep: 12, ranksep: 28 })
  const names = controller.children.map(({ state }, slot) => ({ slot, name: state.name }))
  if (arrows.some(({ from }) => from === ANY)) names.push({ slot: ANY, name: 'any' })
  const boxes = names.map(({ slot, name }) => {
    const label = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name
    const box = { slot, label, width: Math.max(44, label.length * LETTER + 18), height: 24, x: 0, y: 0 }
    graph.setNode(`n${slot}`, box)
    return box
  })
  // A state's way back into itself gets no arrow; the list under the graph has it.
  const drawn = arrows.filter(({ from, to }) => from !== to)
  const returns = findReturns(drawn)
  const edges = drawn.map((arrow, i) => {
    const [v, w] = returns(arrow) ? [arrow.to, arrow.from] : [arrow.from, arrow.to]
    return { v: `n${v}`, w: `n${w}`, name: `e${i}` }
  })
  for (const edge of edges) graph.setEdge(edge, {})
  layout(graph)
  const routed = drawn.map((arrow, i) => {
    const { points = [] } = graph.edge(edges[i])
    return { ...arrow, points: returns(arrow) ? points.toReversed() : points }
  })
  return { ...boundsOf(boxes, routed), boxes, arrows: routed }
}

/** The size that dagre reports leaves out the arrows that go round the outside. */
function boundsOf(boxes: Box[], arrows: Arrow[]) {
  const corners = boxes.flatMap(({ x, y, width, height }) =>
    [-0.5, 0.5].map((side) => ({ x: x + side * width, y: y + side * height })),
  )
  const points = [...corners, ...arrows.flatMap((arrow) => arrow.points)]
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)]
  const [x, y] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN]
  return { x, y, width: Math.max(...xs) + MARGIN - x, height: Math.max(...ys) + MARGIN - y }
}

const diagrams = new WeakMap<State, Diagram | undefined>()

/** A controller's diagram, worked out once for all of its entities. Undefined if it is too large to draw. */
export function diagramOf(controller: State): Diagram | undefined {
  if (!diagrams.has(controller)) diagrams.set(controller, layOut(controller))
  return diagrams.get(controller)
}

/** Across the panel if it fits, and otherwise down it. */
function layOut(controller: State): Diagram | undefined {
  const arrows = gatherArrows(controller)
  if (controller.children.length > MOST_STATES || arrows.length > MOST_ARROWS) return undefined
  const across = arrange(controller, arrows, 'LR')
  if (across.width <= ROOM * 1.15) return across
  const down = arrange(controller, arrows, 'TB')
  return down.width < across.width ? down : across
}

/** A smooth path that leaves the first point, is drawn towards the inner ones, and ends on the last. */
export function curveThrough(points: readonly Point[]): string {
  const at = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`
  const bends = points.slice(1, -1).map((point, i) => {
    const next = points[i + 2]
    const end = i + 3 === points.length ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 }
    return `Q${at(point)} ${at(end)}`
  })
  return `M${at(points[0])}${bends.join('') || `L${at(points[points.length - 1])}`}`
}
