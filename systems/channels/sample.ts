import { Key, type Sampler } from '../../components/curves'
import { EPSILON } from '../../components/limits'
import type { Entity } from '../../components/store'
import { ease, type Progress } from './easing'

/**
 * Where the values of the segment that a time of 0 or more is in start in a sampler's table. `progress` is given that time, and
 * left with how far through the segment it is, eased.
 */
export function findSegment(entity: Entity, { table, stride }: Sampler, progress: Progress): number {
  const seconds = progress.value
  const cell = seconds * table[0]
  let key = table[2 + ((cell < table[1] ? cell : table[1]) | 0)] | 0
  while (table[key + stride] <= seconds + EPSILON) key += stride
  const share = (seconds - table[key + Key.Time]) * table[key + Key.PerSecond]
  progress.value = share > 0 ? share : 0
  if (table[key + Key.Easing] !== 0) ease(entity, table[key + Key.Easing] | 0, progress)
  return key + Key.Values
}

/** Turns a time, in `progress`, into the value of a sampler's first curve then. */
export function sample(entity: Entity, sampler: Sampler, progress: Progress): Progress {
  const at = findSegment(entity, sampler, progress)
  progress.value = sampler.table[at] + sampler.table[at + 1] * progress.value
  return progress
}
