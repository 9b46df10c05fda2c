// One line of the tree: a playback's name, its place in time, and its weight.
import { Kind, type Node, type Track } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { locatePlaying, timekeeperIn } from '../../systems/tree/read'
import { Position, secondsOn } from '../../systems/tree/track'
import { mainCopy } from '../commands/find'
import { isPaused } from '../commands/getters'
import { pause, resume, seek } from '../commands/transport'
import { explain } from '../events/trace-causes'
import { button, createBar, html, setAttribute, setText } from './dom'
import { subjectOf, type Inspection } from './inspection'

/** In the order of `Kind`. */
const KINDS = ['', 'linear', 'cartesian', 'polar', 'manual', 'set', 'sequence', 'controller']
const SCRUB_STEPS = 200
const MOST_CUES = 64

function describeFlags(flags: number, fading: boolean): string {
  if (flags & Flag.Outgoing) return 'fading out'
  if (flags & Flag.Paused) return 'paused'
  if (flags & Flag.Ended) return 'ended'
  return fading ? 'fading' : ''
}

/** A state's markers and windows, placed along its bar. */
function drawCues({ state }: Node, track: Track): HTMLElement[] {
  return state.cues.slice(0, MOST_CUES).map(({ name, at, until }) => {
    const [from, to] = [at, until ?? at].map((time) => Math.min(100, (secondsOn(time, track) / track.cycle) * 100 || 0))
    const mark = html('b', { class: until ? 'window' : 'marker', title: name })
    Object.assign(mark.style, { left: `${from}%`, width: `${to - from}%` })
    return mark
  })
}

function createScrubber(inspection: Inspection, eid: number, name: string, length: () => number): HTMLInputElement {
  const { world, act } = inspection
  const input = html('input', { type: 'range', min: 0, max: SCRUB_STEPS, 'aria-label': `Scrub ${name}` })
  input.addEventListener('input', () =>
    act(() => seek(world, eid, name, (input.valueAsNumber / SCRUB_STEPS) * length())),
  )
  // Time stands still under the pointer. The row may be gone by the time that is lifted, so the window listens.
  input.addEventListener('pointerdown', () => {
    if (subjectOf(inspection)?.eid !== eid || isPaused(world, eid)) return
    pause(world, eid)
    const drag = new AbortController()
    const letGo = () => {
      drag.abort()
      if (subjectOf(inspection)?.eid === eid) act(() => resume(world, eid))
    }
    for (const type of ['pointerup', 'pointercancel']) {
      input.ownerDocument.addEventListener(type, letGo, { capture: true, signal: drag.signal })
    }
  })
  return input
}

export function createPlaybackRow(inspection: Inspection, eid: number, node: Node) {
  const { name } = node.state
  let track: Track | undefined

  const why = button(`Why did ${name} play?`, name, () => {
    if (inspection.log) inspection.tell(`Why did ${name} play?`, explain(inspection.log, eid, name))
  })
  const status = html('span', { class: 'kind' })
  const label = html('span', { class: 'name' }, why, status)
  for (let above = node.parent; above; above = above.parent) label.prepend(html('i', { class: 'indent' }))
  const time = createBar('time')
  const cues = html('span', { class: 'cues' })
  const clock = html('span', { class: 'clock' })
  const scrubber = createScrubber(inspection, eid, name, () => track?.cycle ?? 0)
  const weight = createBar('weight')
  const amount = html('span', { class: 'number' })
  const timeline = html('span', { class: 'timeline' }, time.element, cues, clock, scrubber)
  const element = html('div', { class: 'playback', role: 'listitem' }, label, timeline, weight.element, amount)

  /** `playing` is part of the weighed reading that starts at `first`. */
  function update(playing: Playing, first: Playing | undefined): void {
    const shown = node.kind === Kind.Clip ? node.track : timekeeperIn(playing).node.track
    if (shown !== track) cues.replaceChildren(...drawCues(node, (track = shown)))
    const seconds = locatePlaying(playing, new Position()).time
    const share = seconds / shown.cycle || 0
    const position = `${seconds.toFixed(2)} / ${shown.cycle.toFixed(2)} s`
    time.set(share)
    setText(clock, position)
    setAttribute(scrubber, 'aria-valuetext', position)
    scrubber.valueAsNumber = Math.round(share * SCRUB_STEPS)
    // `seek` names a state, and so reaches only one of its copies.
    scrubber.disabled = mainCopy(first, node.state) !== playing || shown.cycle === 0

    const { total, flags } = playing
    weight.set(total)
    setText(amount, total.toFixed(2))
    const speed = playing.speed === 1 ? '' : `${Number(playing.speed.toFixed(2))}×`
    const notes = [describeFlags(flags, playing.fade !== 0) || KINDS[node.kind], speed]
    setText(status, notes.join(' ').trim())
    element.classList.toggle('faint', total === 0 || (flags & Flag.Leaving) !== 0)
  }

  return { element, update }
}
