import { Flip, hasClock, isMixer, Kind, yardstick, type Node, type State, type Track } from '../../components/library'
import { show } from '../../components/suggest'
import { signOf } from './compile-channels'
import { compileSampler, compileSamplers } from './compile-samplers'
import { markSolo } from './compile-solo'
import { compileTrack, place, type Demands } from './compile-track'
import { spend, type Draft, type Mutable } from './draft'
import { complain, enforce } from './report'
import { toSpan } from './span'

/** What is known of a state's tree before it is written out. */
interface Outline {
  readonly depth: number
  /** How many playbacks it needs at once. */
  readonly playbacks: number
  /** Whether it has a phase to share. */
  readonly syncable: boolean
}

interface Builder {
  readonly draft: Draft
  /** Undefined for a state that cannot be built. */
  readonly outlines: Map<State, Outline | undefined>
  /** By state and lanes of root motion. The nodes of a state share them where they can. */
  readonly samplers: Map<string, Node['sampler']>
}

const NO_DEMANDS: Demands = { wrap: undefined, repeat: undefined, endTime: undefined, cues: [], exits: [] }

/** Writes out each state's tree of nodes, with their tracks. */
export function compileNodes(draft: Draft): void {
  const builder: Builder = { draft, outlines: new Map(), samplers: new Map() }
  for (const state of draft.library.states as Mutable<State>[]) {
    if (!outline(builder, state, [])) continue
    const path = ['states', state.name]
    const root = (state.root = buildNode(builder, state, undefined, 0, NO_DEMANDS))
    markSolo(draft.library, root)
    for (const key of ['fade', 'startTime', 'fadeOut'] as const) {
      if (state[key]) place(draft, state[key], state, yardstick(root).track, [...path, key])
    }
    if (state.next && !canEnd(root)) {
      const remedy = 'expected wrap "hold" or "once", a repeat or an endTime'
      complain(draft.report, [...path, 'next'], `found a next on a state that never ends, ${remedy}`)
    }
    for (const key of state.kind === Kind.Controller ? ['wrap', 'repeat'] : []) {
      if (key in (draft.fields.get(state) ?? {}))
        complain(draft.report, [...path, key], 'a controller has no cycle to wrap')
    }
  }
}

function canEnd(node: Node): boolean {
  return hasClock(node.kind) ? node.track.ends[0] < Infinity : node.children.some(canEnd)
}

function outline(builder: Builder, state: State, chain: readonly State[]): Outline | undefined {
  const { draft, outlines } = builder
  const path = ['states', state.name]
  if (outlines.has(state)) return outlines.get(state)
  if (chain.includes(state)) {
    const names = [...chain.slice(chain.indexOf(state)), state].map(({ name }) => show(name))
    return complain(draft.report, path, `found a cycle among its children: ${names.join(' → ')}`)
  }
  enforce('nesting', chain.length, path)

  const inner = [...chain, state]
  const children = state.children.map((child) => outline(builder, child.state, inner))
  let result: Outline | undefined
  if (draft.fields.has(state) && children.every((child) => child !== undefined)) {
    const mixer = isMixer(state.kind)
    const counts = children.map((child) => child.playbacks)
    result = {
      depth: Math.max(-1, ...children.map((child) => child.depth)) + 1,
      playbacks: 1 + (mixer ? counts.reduce((sum, count) => sum + count) : Math.max(0, ...counts)),
      syncable: mixer
        ? children.some((child, slot) => child.syncable && state.children[slot].sync)
        : state.kind === Kind.Directional
          ? children.every((child) => child.syncable)
          : (state.clip?.length ?? 0) > 0,
    }
    enforce('nesting', result.depth, path)
    enforce('playbacks', result.playbacks, path)
  }
  outlines.set(state, result)
  return result
}

function buildNode(builder: Builder, state: State, parent: Node | undefined, slot: number, above: Demands): Node {
  const { draft, outlines } = builder
  const { nodes } = draft.library
  const fields = draft.fields.get(state) ?? {}
  const entry = parent?.state.children[slot]
  const syncable = outlines.get(state)?.syncable ?? false
  const rootMotion = [...new Set([...(parent?.rootMotion ?? []), ...(fields.rootMotion ?? [])])]
  const lanes = rootMotion.map((name) => draft.channels.get(name)?.lane)
  const curves = state.clip?.curves ?? []
  const flip = (parent?.flip ?? 0) ^ (entry?.flip ?? 0)
  const key = `${state.index} ${lanes}`
  const sampler = builder.samplers.get(key) ?? compileSamplers(curves.filter(({ lane }) => !lanes.includes(lane)))
  builder.samplers.set(key, sampler)
  const path = [...(parent?.path ?? [])]
  const holder = parent && !hasClock(parent.kind) ? parent : undefined
  const node: Mutable<Node> = {
    index: nodes.length,
    state,
    kind: state.kind,
    parent,
    slot,
    direction: entry?.direction ?? 0,
    children: [],
    path,
    level: path.length,
    depth: holder ? holder.depth + 1 : 0,
    reporter: undefined as unknown as Node,
    factor: parent ? parent.factor * state.speed : 1,
    synced: Boolean(parent?.syncs && entry?.sync && syncable),
    syncs: syncable && !state.clip,
    flip,
    faces: state.children.some(({ direction }) => state.kind === Kind.Directional && direction % 4 !== 2)
      ? 0
      : (parent ?? draft.library).faces,
    solo: false,
    timing: nodes.length,
    grouped: undefined,
    track: undefined as unknown as Track,
    sampler,
    motion: curves
      .filter(({ lane }) => lanes.includes(lane))
      .map((curve) => ({
        sampler: compileSampler([curve]),
        sign: signOf(draft, curve, flip),
        mirroredSign: signOf(draft, curve, flip ^ Flip.X),
      })),
    rootMotion,
  }
  nodes.push(node)
  path.push(node)
  node.reporter = holder?.reporter ?? node
  node.grouped = state.syncGroup ? node : holder?.grouped
  // A node takes about as much memory as four stops.
  spend(draft, 4 + curves.length + state.cues.length + above.cues.length, ['states', state.name])

  const endTime = toSpan(fields.endTime)
  const demands: Demands = {
    wrap: above.wrap ?? fields.wrap,
    repeat: above.wrap ? above.repeat : (above.repeat ?? fields.repeat),
    endTime: above.endTime ?? (endTime && { span: endTime, path: ['states', state.name, 'endTime'] }),
    cues: [...state.cues.map((cue) => ({ cue, up: 0 })), ...above.cues],
    exits: above.exits,
  }
  node.children = state.children.map((child, i) =>
    buildNode(builder, child.state, node, i, demandsOfChild(builder, node, i, demands)),
  )

  node.track = hasClock(state.kind) ? compileTrack(draft, node, demands) : node.children[0].track
  return node
}

function demandsOfChild({ draft, outlines }: Builder, parent: Node, slot: number, demands: Demands): Demands {
  const { state } = parent
  const child = state.children[slot]
  if (hasClock(state.kind)) {
    const fromAny = state.exitsFromAny.flatMap((run) => run.find(({ barred }) => barred !== slot) ?? [])
    const exits = [...fromAny, ...child.transitions].flatMap(({ index, occasion, exitTime }) => {
      const path = ['states', state.name, 'transitions', index, 'exitTime']
      return exitTime ? [{ transition: occasion, span: exitTime, up: 0, path }] : []
    })
    spend(draft, fromAny.length, ['states', state.name])
    return { ...NO_DEMANDS, exits }
  }

  const inPhase = state.kind === Kind.Directional || (child.sync && outlines.get(child.state)?.syncable)
  const mayDrive = inPhase || !parent.syncs
  return {
    wrap: inPhase ? demands.wrap : undefined,
    repeat: inPhase ? demands.repeat : undefined,
    endTime: demands.endTime,
    cues: mayDrive ? demands.cues.map(({ cue, up }) => ({ cue, up: up + 1 })) : [],
    exits: mayDrive ? demands.exits.map((exit) => ({ ...exit, up: exit.up + 1 })) : [],
  }
}
