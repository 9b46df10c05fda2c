// What the last few updates did, as far as it tells why an entity stands still.
import { lineAt, type Line, type TraceLog } from '../events/trace-log'
import type { Inspection } from './inspection'
import { ADVANCE_TIME, profile, SYSTEMS } from './profile'

/** Something that put a clock back: a start of a state, or a command. */
export interface Reset {
  readonly cause: 'play' | 'condition' | 'rewind' | 'seek'
  /** The state that started, and its own layer. */
  readonly state?: string
  readonly layer?: number
}

export interface Update {
  /** The seconds that the update before it covered, and what came between the two. */
  readonly dt: number
  readonly resets: readonly Reset[]
}

export interface Activity {
  /** How often each system has run. */
  readonly runs: number[]
  /** Of the chosen entity, oldest first. */
  recent: Update[]
  destroy(): void
}

export const RECENT_UPDATES = 12

function resetIn({ entry: { kind, name }, starts, needs = [] }: Line): Reset[] {
  if (kind === 'command') return name === 'rewind' || name === 'seek' ? [{ cause: name }] : []
  if (kind !== 'transition' || !starts) return []
  const started = { state: name, layer: starts.state.layer }
  if (needs.some((fact) => fact.startsWith('parameter '))) return [{ cause: 'condition', ...started }]
  return needs.includes('play') && starts === starts.state.root ? [{ cause: 'play', ...started }] : []
}

/** Reads the chosen entity's trace once for each update. */
export function watchActivity(inspection: Inspection): Activity {
  let read: { log: TraceLog; order: number; time: number } | undefined

  function noteUpdate(log: TraceLog): void {
    if (read?.log === log) {
      const resets: Reset[] = []
      for (let order = Math.max(read.order + 1, log.oldest); order <= log.newest; order++)
        resets.push(...resetIn(lineAt(log, order) as Line))
      if (activity.recent.push({ dt: log.time - read.time, resets }) > RECENT_UPDATES) activity.recent.shift()
    } else activity.recent = []
    read = { log, order: log.newest, time: log.time }
  }

  const activity: Activity = {
    runs: SYSTEMS.map(() => 0),
    recent: [],
    destroy: profile(inspection.store, (system) => {
      if (system < SYSTEMS.length) activity.runs[system]++
      if (system === ADVANCE_TIME && inspection.log) noteUpdate(inspection.log)
    }),
  }
  return activity
}
