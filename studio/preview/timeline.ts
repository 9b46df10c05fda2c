import { currentChild, getTime, type Library, type LibraryDefinition, seek, updateParameters } from 'bitecs-animation'
import { childrenOf, type Fields, fieldsOf, isMixer } from '../model/states'
import type { Timing } from '../model/times'
import { type Inputs, startRun } from './run'

/** A state's time axis. A set or mixer has none of its own, and borrows that of a child. */
export interface Timeline extends Timing {
  /** From the state down to the one whose axis this is. */
  readonly chain: readonly string[]
  readonly clip: string
}

function clipTiming({ frames = [], fps = 1, durations, length, curves = {} }: Fields): Timing {
  if (frames.length === 0) {
    const lastKeys = Object.values(curves).map((keys) => parseFloat(`${keys.at(-1)?.[0] ?? 0}`))
    return { frames, edges: [], length: length ?? Math.max(0, ...lastKeys) }
  }
  const edges = [0]
  frames.forEach((_, i) => edges.push(durations ? edges[i] + durations[i] : (i + 1) / fps))
  return { frames, edges, length: edges[frames.length] }
}

function sequenceLength(library: Library, name: string): number {
  const { world, eid } = startRun(library, name)
  seek(world, eid, name, '0.5x')
  return getTime(world, eid, name) * 2
}

function borrowsTime(definition: LibraryDefinition, name: string): boolean {
  const fields = fieldsOf(definition, name)
  return fields.type === 'directional' || isMixer(fields)
}

/**
 * With `inputs`, the axis of the child that they bring up, which is what markers fire on. Without, that of the first
 * child, which is what the runtime measures a fade on.
 */
export function timelineOf(library: Library, state: string, inputs?: Inputs): Timeline {
  const { definition } = library
  const run = inputs && borrowsTime(definition, state) ? startRun(library, state, inputs) : undefined
  if (run) updateParameters(run.world, 0)
  const chain = [state]
  let clip = state
  while (borrowsTime(definition, clip)) {
    clip = (run && currentChild(run.world, run.eid, clip)) ?? childrenOf(definition, clip)[0]
    chain.push(clip)
  }

  const fields = fieldsOf(definition, clip)
  if (fields.type === 'controller') return { chain, clip, frames: [], edges: [], length: Infinity }
  if (fields.type === 'sequence') return { chain, clip, frames: [], edges: [], length: sequenceLength(library, clip) }
  return { chain, clip, ...clipTiming(fields) }
}

/** How fast a state's axis runs: the product of the speeds along its chain. */
export function speedAlong({ definition }: Library, chain: readonly string[]): number {
  return chain.reduce((speed, name) => speed * (fieldsOf(definition, name).speed ?? 1), 1)
}
