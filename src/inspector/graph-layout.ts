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

export interface Diagram {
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

function arrange(controller: State, arrows: Arrow[], rankdir: 'LR' | 'TB'): Diagram {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>()
  graph.setGraph({ rankdir, nodesep: 14, edgesep: 12, ranksep: 28, marginx: 6, marginy: 6 })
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
  for (const { from, to } of drawn) graph.setEdge(`n${from}`, `n${to}`, {})
  layout(graph)
  const { width = 0, height = 0 } = graph.graph()
  const routed = drawn.map((arrow) => ({ ...arrow, points: graph.edge(`n${arrow.from}`, `n${arrow.to}`).points ?? [] }))
  return { width, height, boxes, arrows: routed }
}

/** A controller laid out across the panel if it fits, and otherwise down it. Undefined if it is too large to draw. */
export function layOut(controller: State): Diagram | undefined {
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
