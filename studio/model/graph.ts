// A controller as a graph: where its states lie, and the edits that are made there.
import { Graph, layout } from '@dagrejs/dagre'
import type { LibraryDefinition, TransitionDefinition } from 'bitecs-animation'
import type { Point } from 'bitecs-animation/sheets'
import { patch, setState } from './edits'
import { ANY } from './fades'
import { notesOf, setNotes } from './notes'
import { childrenOf, fieldsOf, own, realName } from './states'

/** Pixels. */
export const NODE = { width: 116, height: 32 }
const GAP = { x: 70, y: 36 }
const MARGIN = 16

/** The top left corner of each state, and of `ANY`. */
export type Places = ReadonlyMap<string, Point>

function arrange(names: readonly string[], edges: readonly (readonly string[])[]): Point[] {
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    ranksep: GAP.x,
    nodesep: GAP.y,
    marginx: MARGIN,
    marginy: MARGIN,
  })
  const boxes = names.map(() => ({ ...NODE, x: 0, y: 0 }))
  boxes.forEach((box, i) => graph.setNode(`n${i}`, box))
  for (const [from, to] of edges) if (from !== to) graph.setEdge(`n${names.indexOf(from)}`, `n${names.indexOf(to)}`, {})
  layout(graph)
  return boxes.map(({ x, y }) => ({ x: Math.round(x - NODE.width / 2), y: Math.round(y - NODE.height / 2) }))
}

/** The first place, along rows of four, that no state is near. */
export function freePlace(places: Places): Point {
  const [across, down] = [NODE.width + GAP.x, NODE.height + GAP.y]
  for (let i = 0; ; i++) {
    const [x, y] = [MARGIN + (i % 4) * across, MARGIN + Math.floor(i / 4) * down]
    const isNear = (other: Point) => Math.abs(other.x - x) < across && Math.abs(other.y - y) < down
    if (![...places.values()].some(isNear)) return { x, y }
  }
}

export function endsOf(definition: LibraryDefinition, { from, to }: TransitionDefinition): string[] {
  return [from, to].map((name) => realName(definition, name))
}

/** A graph that nobody has arranged is laid out here. */
export function placesOf(definition: LibraryDefinition, controller: string): Places {
  const names = [...childrenOf(definition, controller), ANY]
  const kept = own(notesOf(definition).graphs, controller)
  if (!kept) {
    const edges = (fieldsOf(definition, controller).transitions ?? []).map((each) => endsOf(definition, each))
    return new Map(arrange(names, edges).map((place, i) => [names[i], place]))
  }
  const places = new Map(Object.entries(kept).filter(([name]) => name === ANY || own(definition.states, name)))
  for (const name of names) if (!places.has(name)) places.set(name, freePlace(places))
  return places
}

/** Moves a state, adds it to the graph, or without a place takes it out. The others stay where they are shown. */
export function placeState(definition: LibraryDefinition, controller: string, name: string, place?: Point) {
  const places = patch(Object.fromEntries(placesOf(definition, controller)), { [name]: place })
  return setNotes(definition, { graphs: { ...notesOf(definition).graphs, [controller]: places } })
}

/** Rewrites a controller's transitions. No state moves or leaves the graph for that. */
export function setTransitions(
  definition: LibraryDefinition,
  controller: string,
  change: (transitions: readonly TransitionDefinition[]) => readonly TransitionDefinition[],
): LibraryDefinition {
  const pinned = placeState(definition, controller, ANY, placesOf(definition, controller).get(ANY))
  return setState(pinned, controller, { transitions: change(fieldsOf(definition, controller).transitions ?? []) })
}

export function dropState(definition: LibraryDefinition, controller: string, name: string): LibraryDefinition {
  if (realName(definition, fieldsOf(definition, controller).entry ?? '') === name)
    throw new Error(`"${name}" is the entry. Choose another entry first.`)
  const cut = setTransitions(definition, controller, (all) =>
    all.filter((each) => !endsOf(definition, each).includes(name)),
  )
  return placeState(cut, controller, name)
}
