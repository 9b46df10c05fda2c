// Which clips can play as solo rows. A row keeps one clock, the clip's, so nothing may depend on those of its parents.
import { isMixer, Kind, StopKind, type CompiledLibrary, type Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import type { Mutable } from './draft'

/** Sets `solo` and `timing` on the clips in a node, whose parents must allow it. */
export function markSolo(library: CompiledLibrary, node: Mutable<Node>, timings = new Map<string, number>()): void {
  if (isMixer(node.kind) || node.state.speed === 0) return
  const above = node.depth > 0 ? node.parent?.grouped : undefined
  if (above && above.state.syncGroup !== node.grouped?.state.syncGroup) return
  if (node.kind === Kind.Clip) node.solo = node.motion.length === 0 && node.track.ends[0] <= node.track.total
  else if (node.kind === Kind.Directional || isImplied(library, node)) {
    for (const child of node.children) markSolo(library, child, timings)
  }
  if (!node.solo || !node.synced) return
  const timing = describeTiming(library, node)
  timings.set(timing, (node.timing = timings.get(timing) ?? node.index))
}

/** All that must be the same for a row to go from one clip to another with its countdown and its windows. */
function describeTiming({ stops, cues }: CompiledLibrary, { index, factor, grouped, track }: Node): string {
  const parts: unknown[] = [factor, grouped?.state.syncGroup, track.laps, track.once, track.ends]
  for (let i = track.firstStops[0]; stops[i]?.node === index; i++) {
    const { kind, at, open, cue } = stops[i]
    parts.push(kind, at, open, kind === StopKind.Open && cues[cue].name)
  }
  return JSON.stringify(parts)
}

/** Whether all that happens to a sequence or controller follows from what its children do. */
function isImplied({ stops }: CompiledLibrary, node: Node): boolean {
  const { cycle, laps, total, ends, firstStops } = node.track
  if (ends[0] !== total || cycle === 0) return false
  // A row counts the laps of one sequence.
  if (laps > 1 && node.path.some((above) => above !== node && above.kind === Kind.Sequence && above.track.laps > 1)) {
    return false
  }
  for (let i = firstStops[1]; stops[i].kind !== StopKind.Wrap && stops[i].kind !== StopKind.Never; i++) {
    const { kind, at } = stops[i]
    const exitsAtEnd = kind === StopKind.Exit && laps === 1 && Math.abs(at - cycle) < EPSILON
    if (kind !== StopKind.Halt && !exitsAtEnd) return false
  }
  return true
}
