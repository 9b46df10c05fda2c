import type { Entity } from '../../components/store'
import { takeRow } from '../../components/table'
import { noteMissing, type Matches, type MissingName } from './match'
import type { SavedFade } from './saved'

/** The restoring of one animator. */
export interface Job {
  readonly entity: Entity
  readonly matches: Matches
  /** The serial that the save's play 0 gets. */
  readonly firstSerial: number
  /** Whether the state that is being built has the shape that it was saved with. */
  unchanged: boolean
}

/** What a name stands for in the entity's library. If nothing, that is noted. */
export function lookUp<T>(job: Job, kind: MissingName['kind'], name: string, found: T | undefined): T | undefined {
  const { eid, library } = job.entity
  return found ?? noteMissing(job.matches, eid, kind, name, library.name)
}

export function findEasing(job: Job, name: string): number | undefined {
  return lookUp(job, 'easing', name, job.entity.library.easingByName.get(name))
}

/** A new row of `Fade`, or 0 for none. */
export function buildFade(job: Job, saved: SavedFade | undefined): number {
  if (!saved) return 0
  const { Fade, fades } = job.entity.store
  const fade = takeRow(fades)
  Fade.from[fade] = Fade.value[fade] = saved.from
  Fade.target[fade] = saved.target
  Fade.progress[fade] = saved.progress
  Fade.rate[fade] = saved.rate
  Fade.easing[fade] = findEasing(job, saved.easing) ?? 0
  Fade.reports[fade] = saved.reports
  return fade
}
