import { includes } from '../components/entity-set'
import { EPSILON } from '../components/limits'
import type { Layer, Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { blendAngles } from './blend-angles'
import { focusOn } from './catch-up'
import { readClock } from './read'
import { commitLayer, lanes, sample } from './sample'

/** A line is given up this many seconds early, so that it is never rounding that decides which segment applies. */
export const MARGIN = 1e-12
/** A `lineEnd` above any `wait`, like infinity, but one that leaves the clocks as they are aimed. */
const AIMED = 1e30
/** Keeps a number from shrinking as it is stored in 32 bits. */
export const ROUNDED_UP = 1 + 2 ** -23

/**
 * Blends the curves of some entities, layer by layer over the channels' defaults. It writes each channel's value, the
 * line that it is on, and the `wait` down to which that holds. The line depends on the entity's rows alone, and not on
 * when it was worked out, so a restored world gives the very same bits.
 */
export function blendCurves(store: Store, eids: Int32Array, count: number): void {
  const { bindings, focus, Group } = store
  const { library: libraries, first, wait, lineEnd } = store.Animator
  const { node: nodeIndex, share, origin: origins, velocity: velocities, after, group } = store.Playback
  const { value, slope, sum, sumSlope, cover } = lanes

  for (let i = 0; i < count; i++) {
    const eid = eids[i]
    const binding = bindings[libraries[eid]]
    const { library } = binding
    const { nodes, layers, restingLanes, channels } = library
    const left = wait[eid] < Infinity ? wait[eid] : 0
    let end = lineEnd[eid] === Infinity && !aimClocks(store, eid) ? Infinity : -Infinity
    let layer = layers[0]
    let layerStart = first[eid]
    for (let lane = 0; lane < restingLanes.length; lane++) {
      value[lane] = restingLanes[lane]
      slope[lane] = 0
    }

    for (let row = layerStart; row; row = after[row]) {
      if (layers.length > 1 && Group.layer[group[row]] !== layer.index) {
        if (library.angles > 0) blendAngles(store, eid, layerStart, row, layer)
        commitLayer(restingLanes.length)
        layer = layers[Group.layer[group[row]]]
        layerStart = row
      }
      const weight = share[row]
      const node = nodes[nodeIndex[row]]
      const { lines, track } = node
      if (weight === 0) continue
      if (node.bent.length > 0) {
        addBentCurves(store, eid, row, node, layer)
        end = Infinity
      }
      if (lines === undefined) continue

      let origin = origins[row]
      let velocity = velocities[row]
      let seconds = origin - velocity * left
      if (!(seconds >= 0 && seconds <= track.length)) {
        focusOn(store, eid)
        readClock(store, row)
        origin = seconds = focus.seconds
        velocity = 0
        end = Infinity
      }

      const { segments, lanes: targets } = lines
      let segment = lines.grid[(seconds * lines.cellsPerSecond) | 0]
      while (seconds >= segments[segment + 1]) segment += 2 + 2 * targets.length
      const start = segments[segment]
      const edge = velocity < 0 ? start - EPSILON : segments[segment + 1]
      const bound = edge < 0 ? 0 : edge > track.length ? track.length : edge
      if (velocity !== 0) end = Math.max(end, (origin - bound) / velocity)

      for (let column = 0; column < targets.length; column++) {
        const lane = targets[column]
        const masked = layer.mask ? weight * layer.lanes[lane] : weight
        segment += 2
        const steepness = segments[segment + 1]
        const sampled = segments[segment] + steepness * (origin - start)
        sum[lane] += masked * (layer.additive ? sampled - lines.firsts[column] : sampled)
        sumSlope[lane] -= masked * steepness * velocity
        if (!layer.additive) cover[lane] += masked
      }
    }
    if (library.angles > 0) blendAngles(store, eid, layerStart, 0, layer)
    commitLayer(restingLanes.length)

    for (let c = 0; c < channels.length; c++) {
      const { lane, color } = channels[c]
      const columns = binding.channels[c]
      for (let part = color ? lane + 2 : lane; color && part >= lane; part--) {
        // A colour is rounded, so one that changes is on no line.
        if (slope[part] !== 0) end = Infinity
        value[part] = Math.max(0, Math.min(255, Math.round(value[part] + slope[part] * left)))
      }
      if (color) columns.values[eid] = (value[lane] << 16) | (value[lane + 1] << 8) | value[lane + 2]
      else
        columns.values[eid] = (columns.line[2 * eid] = value[lane]) + (columns.line[2 * eid + 1] = slope[lane]) * left
    }
    lineEnd[eid] = Math.max(0, end) * ROUNDED_UP + MARGIN
  }
}

/** Aims a stepped entity's clocks while its rows are still in the cache. Its lines stay stale, so they are renewed. */
export function aimAhead(store: Store, eid: number): void {
  store.Animator.lineEnd[eid] = aimClocks(store, eid) ? AIMED : Infinity
}

/** Puts the time of each of an entity's clips in terms of its `wait`, and tells whether the weights are steady too. */
function aimClocks(store: Store, eid: number): boolean {
  const { Animator, Playback } = store
  const { nodes } = store.bindings[Animator.library[eid]].library
  // A line that will not be used again is not made, so that the present value is free of the rounding of a slope.
  const steady = includes(store.moving, eid) && !includes(store.fading, eid)
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    const { track, lines } = nodes[Playback.node[row]]
    if (lines === undefined) continue
    const clock = Playback.flags[row] & Flag.Follower ? Playback.clock[row] : row
    const source = nodes[Playback.node[clock]].track
    const scale = source === track ? 1 : track.cycle / source.cycle
    const leads = clock === Animator.lead[eid]
    const velocity = leads ? 1 / Animator.pace[eid] : Playback.rate[clock] * Math.abs(Animator.speed[eid])
    const origin = leads
      ? store.hops.at[Math.abs(Animator.hop[eid])]
      : Playback.time[clock] + velocity * Animator.span[eid]
    const backward = Playback.flags[clock] & Flag.Reversed
    Playback.velocity[row] = (backward ? -velocity : velocity) * scale
    Playback.origin[row] = backward ? track.cycle - origin * scale : origin * scale
    if (!steady || (backward && source.pingpong)) Playback.origin[row] = NaN
  }
  return steady
}

/** Adds a clip's eased curves to its layer, and on an additive layer its angles too. */
function addBentCurves(store: Store, eid: number, row: number, { bent }: Node, layer: Layer): void {
  const { focus } = store
  focusOn(store, eid)
  readClock(store, row)
  for (let i = 0; i < bent.length; i++) {
    const curve = bent[i]
    const { lane } = curve
    if (curve.angle >= 0 && !layer.additive) continue
    sample(store, curve)
    const weight = store.Playback.share[row] * layer.lanes[lane]
    lanes.sum[lane] += weight * (layer.additive ? focus.value - curve.values[0] : focus.value)
    if (!layer.additive) lanes.cover[lane] += weight
  }
}
