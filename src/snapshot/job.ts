import type { Entity, Store } from '../../components/store'
import { takeRow } from '../../components/table'
import { shapeOf } from './digests'
import { noteMissing, type Matches, type MissingName } from './match'
import type { SavedFade, SavedPlayback } from './saved'

/** The restoring of animators, one after the other. */
export interface Job {
  readonly entity: Entity
  readonly matches: Matches
  /** The serial that the save's play 0 gets. */
  firstSerial: number
  /** Whether the state that is being built has the shape that it was saved with. */
  unchanged: boolean
  /** The same by place, for the states that have come up. */
  readonly shapes: (boolean | undefined)[]
}

export function createJob({ entity }: Store, matches: Matches): Job {
  return { entity, matches, firstSerial: 0, unchanged: false, shapes: matches.nodes.map(() => undefined) }
}

/** Whether a state on a layer has the shape that it was saved with. */
export function isUnchanged({ entity, matches, shapes }: Job, { place }: SavedPlayback): boolean {
  const node = matches.nodes[place]
  return (shapes[place] ??= !!node && shapeOf(entity.binding, node.state) === matches.index.places[place].shape)
}

/** Writes a playback's angles into a row of some columns of `Store.angles`. */
export function restoreAngles({ entity }: Job, columns: Float64Array[], row: number, { angles }: SavedPlayback): void {
  for (let i = 0; i < angles.length; i++) {
    const channel = entity.library.channels.find(({ name }) => name === angles[i].name)
    if (channel && channel.angle >= 0) columns[channel.angle][row] = angles[i].value
  }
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
