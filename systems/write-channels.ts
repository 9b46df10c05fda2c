import type { Layer, Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { blendAngles } from './blend-angles'
import { focusOn } from './catch-up'
import { readClock } from './read'
import { commitLayer, lanes, sample } from './sample'

/**
 * Blends the curves of the entities in `eids`, from `from` up to `to`, layer by layer over the channels' defaults, and
 * writes the results. The usual case, straight curves on a clock that runs forwards, makes no call.
 */
export function writeChannels(store: Store, eids: Int32Array, from: number, to: number): void {
  const { bindings, focus, Group } = store
  const { library: libraries, first, wait, span, speed, lead, pace } = store.Animator
  const { node: nodeIndex, share, after, clock, flags, time, rate, cursor, group } = store.Playback
  const { value, sum, cover } = lanes

  for (let i = from; i < to; i++) {
    const eid = eids[i]
    const binding = bindings[libraries[eid]]
    const { library } = binding
    const { nodes, layers, restingLanes, channels } = library
    const count = restingLanes.length
    const left = wait[eid]
    const ahead = left < Infinity ? (span[eid] - left) * Math.abs(speed[eid]) : 0
    let layer = layers[0]
    let layerStart = first[eid]
    for (let lane = 0; lane < count; lane++) value[lane] = restingLanes[lane]

    for (let row = layerStart; row; row = after[row]) {
      if (layers.length > 1 && Group.layer[group[row]] !== layer.index) {
        if (library.angles > 0) blendAngles(store, eid, layerStart, row, layer)
        commitLayer(count)
        layer = layers[Group.layer[group[row]]]
        layerStart = row
      }
      const weight = share[row]
      const node = nodes[nodeIndex[row]]
      const { lines, track } = node
      if (weight === 0) continue
      if (node.bent.length > 0) addBentCurves(store, eid, row, node, layer)
      if (lines === undefined) continue

      const own = clock[row]
      const source = own === row ? track : nodes[nodeIndex[own]].track
      let seconds = own === lead[eid] ? library.stops[cursor[own]].at - left / pace[eid] : time[own] + rate[own] * ahead
      if (source !== track) seconds *= track.cycle / source.cycle
      if (flags[own] & Flag.Reversed || !(seconds >= 0 && seconds <= track.length)) {
        focusOn(store, eid)
        readClock(store, row)
        seconds = focus.seconds
      }

      const { segments, lanes: targets } = lines
      let segment = lines.grid[(seconds * lines.cellsPerSecond) | 0]
      while (seconds >= segments[segment + 1]) segment += 2 + 2 * targets.length
      const into = seconds - segments[segment]
      for (let column = 0; column < targets.length; column++) {
        const lane = targets[column]
        const masked = layer.mask ? weight * layer.lanes[lane] : weight
        segment += 2
        const sampled = segments[segment] + segments[segment + 1] * into
        if (layer.additive) sum[lane] += masked * (sampled - lines.firsts[column])
        else {
          sum[lane] += masked * sampled
          cover[lane] += masked
        }
      }
    }
    if (library.angles > 0) blendAngles(store, eid, layerStart, 0, layer)
    commitLayer(count)

    for (let c = 0; c < channels.length; c++) {
      const { lane, color } = channels[c]
      binding.channels[c].values[eid] = color
        ? (byte(lane) << 16) | (byte(lane + 1) << 8) | byte(lane + 2)
        : value[lane]
    }
  }
}

function byte(lane: number): number {
  return Math.max(0, Math.min(255, Math.round(lanes.value[lane]))) | 0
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
