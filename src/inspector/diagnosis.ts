// Answers "why is it not animating?" at the top of the panel.
import { AnimatorFlag } from '../../components/animator'
import { Flag } from '../../components/playback'
import { visit } from '../../components/store'
import { show } from '../../components/suggest'
import { readPlaying } from '../../systems/solo/read'
import { getLayerWeight, getSpeed, isFinished, isPaused } from '../commands/getters'
import { type Activity, RECENT_UPDATES, type Reset, watchActivity } from './activity'
import { html, setText } from './dom'
import { type Inspection, type Subject, subjectOf } from './inspection'
import { SYSTEMS } from './profile'

/** Milliseconds without an update that mean that there is none. */
const SILENCE = 500
/** How many poses an adapter may miss, since a game may run several updates for each frame that it draws. */
const MOST_POSES_MISSED = 30
const NEEDED = ['advanceTime', 'writePose']

const list = (names: readonly unknown[]) => new Intl.ListFormat('en').format(names.map((name) => show(name)))

function ofUpdates({ recent, runs }: Activity, silent: boolean): string[] {
  if (silent) return ['No update is running. Call updateAnimation(world, dt) on every tick.']
  const skipped = NEEDED.filter((system) => runs[SYSTEMS.indexOf(system)] === 0)
  if (Math.max(...runs) >= RECENT_UPDATES && skipped.length > 0)
    return skipped.map((system) => `Other systems run, but ${system} never does.`)
  const stands = recent.length === RECENT_UPDATES && recent.every(({ dt }) => dt === 0)
  return stands ? ['Every update has a dt of 0: the game is paused.'] : []
}

function ofAdapters({ store }: Inspection, { eid }: Subject): string[] {
  const adapters = store.observers.filter((observer) => observer.shows?.(eid))
  if (adapters.length === 0)
    return ["Nothing is attached to it. Unless the game draws it from Pose, call an adapter's attach or a crowd's add."]
  const stale = adapters.some(({ drawn = 0 }) => store.changes.version - drawn > MOST_POSES_MISSED)
  return stale ? ["Its adapter is never updated. Call the adapter's or the crowd's update after updateAnimation."] : []
}

/** Whatever has put a clock back in at least half of the recent updates. */
function ofResets({ recent }: Activity, { library }: Subject): string[] {
  /** The states of such resets, or undefined if they are not that frequent. */
  const frequent = (cause: Reset['cause'], layer?: number) => {
    const found = recent.map(({ resets }) => resets.filter((each) => each.cause === cause && each.layer === layer))
    const often = found.filter((resets) => resets.length > 0).length >= RECENT_UPDATES / 2
    return often ? [...new Set(found.flat().map(({ state }) => state))].sort() : undefined
  }
  const reasons = (['rewind', 'seek'] as const)
    .filter((command) => frequent(command))
    .map((command) => `It is put back on every tick by ${command}.`)
  for (const { index } of library.layers) {
    const [played, entered] = [frequent('play', index), frequent('condition', index)]
    if (played?.length === 1)
      reasons.push(
        `${list(played)} is restarted on every tick: by play with a startTime or fadeMode "fromStart", or after a stop.`,
      )
    else if (played)
      reasons.push(
        `Two callers fight: ${list(played)} are played in turn, so each starts again. The trace's call stacks show who.`,
      )
    if (entered)
      reasons.push(`Its controller enters ${list(entered)} again on every tick, since the conditions keep holding.`)
  }
  return reasons
}

function ofClocks({ world, store }: Inspection, { eid, library }: Subject): string[] {
  const reasons: string[] = []
  if (isPaused(world, eid)) reasons.push('It is paused.')
  if (store.Animator.flags[eid] & AnimatorFlag.Frozen)
    reasons.push('It is frozen, until the seconds given to freeze are over.')
  if (getSpeed(world, eid) === 0) reasons.push('Its speed is 0.')

  // The records last only until the next reading, which any getter makes.
  const current: { name: string; layer: number }[] = []
  for (let playing = readPlaying(visit(store, eid)); playing; playing = playing.after) {
    if (!playing.isCurrent && playing.parent) continue
    const { name } = playing.node.state
    if (!playing.parent && !(playing.flags & Flag.Outgoing)) current.push({ name, layer: playing.layer })
    if (playing.flags & Flag.Paused) reasons.push(`The state ${show(name)} is paused.`)
    if (playing.speed === 0) reasons.push(`The speed of the state ${show(name)} is 0.`)
  }
  if (current.length === 0) return [...reasons, 'Nothing is playing. Call play, or give its library an initial state.']
  const hidden = current.filter(({ layer }) => getLayerWeight(world, eid, library.layers[layer].name) === 0)
  if (hidden.length === current.length)
    reasons.push(`The layer of ${list(hidden.map(({ name }) => name))} has a weight of 0.`)
  const holds = ({ name }: { name: string }) => isFinished(world, eid, name)
  if (current.every(holds)) reasons.push(`${list(current.map(({ name }) => name))} has ended, and nothing follows it.`)
  return [...new Set(reasons)]
}

export function createDiagnosis(inspection: Inspection) {
  const activity = watchActivity(inspection)
  const element = html('p', { class: 'diagnosis', 'aria-label': 'Why is it not animating?' })
  let heard = { runs: 0, at: performance.now() }

  function update(): void {
    const now = performance.now()
    const runs = activity.runs.reduce((sum, count) => sum + count)
    if (runs !== heard.runs) heard = { runs, at: now }
    const subject = subjectOf(inspection)
    const reasons = [
      ...ofUpdates(activity, now - heard.at > SILENCE),
      ...(subject
        ? [...ofClocks(inspection, subject), ...ofResets(activity, subject), ...ofAdapters(inspection, subject)]
        : []),
    ]
    setText(element, reasons.join('\n') || (subject ? 'Nothing holds it up.' : ''))
    element.classList.toggle('found', reasons.length > 0)
  }

  return { element, update, destroy: activity.destroy }
}
