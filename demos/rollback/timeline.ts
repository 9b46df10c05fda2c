import { byId, setText } from '../shared/dom'
import { DT } from './fight'
import { restore, TICKS, type Peer } from './peer'

const COLORS = ['#6fb1f7', '#8fd672']

/** The bar under the screens. While it is paused, both worlds stand at the tick under its handle. */
export function createTimeline(peers: readonly Peer[]) {
  const button = byId('pause')
  const scrub = Object.assign(byId('scrub') as HTMLInputElement, { min: `${1 - TICKS}`, max: '0', value: '0' })
  const marks = Object.assign(byId('marks') as HTMLCanvasElement, { width: TICKS })
  const context = marks.getContext('2d') as CanvasRenderingContext2D
  const timeline = { paused: false, draw }

  function show(paused: boolean, offset: number): void {
    const back = Math.min(-offset, peers[0].tick)
    timeline.paused = paused
    scrub.valueAsNumber = -back
    for (const peer of peers) restore(peer, peer.tick - back)
    setText(button, paused ? 'Resume' : 'Pause')
    setText(byId('moment'), paused ? `−${(back * DT).toFixed(2)} s` : 'live')
  }
  button.addEventListener('click', () => show(!timeline.paused, 0))
  button.addEventListener('pointerup', () => setTimeout(() => button.blur()))
  scrub.addEventListener('input', () => show(true, scrub.valueAsNumber))

  /** Each rollback is a mark, the longer the further it went back: upwards for one machine, downwards for the other. */
  function draw(): void {
    const middle = marks.height / 2
    context.clearRect(0, 0, TICKS, marks.height)
    for (const { side, tick, redone } of peers) {
      context.fillStyle = COLORS[side]
      for (let back = 1; back < Math.min(TICKS, tick); back++) {
        const height = Math.min(middle, Math.ceil(redone[(tick - back) % TICKS] * 0.7))
        context.fillRect(TICKS - back, side ? middle : middle - height, 1, height)
      }
    }
  }
  return timeline
}
