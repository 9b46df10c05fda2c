// Skirmish, and on each tick one in 200 flashes: its tint goes from red to white in 0.2 s of its own time. Ours plays a curve
// on an upper layer. The peer keeps a list of those that flash, and sets their tints.
// The check is skirmish's, and each tint as drawn must agree to 1 in 255, for rounding.
import { checkFighters, createOrders, fighterStates, fighterTextures } from '../support/fighters.js'
import { agree } from '../support/race.js'
import { DT } from '../support/walkers.js'
import { ourSkirmish, peerSkirmish } from './skirmish.js'

const SECONDS = 0.2
const WHITE = 0xffffff
/** The green and the blue at the start. */
const LOW = 0x40

const red = (level) => 0xff0000 | (level << 8) | level
const createBlows = (count) => createOrders(count, 200, 9)

/** Makes one in 200 of our fighters play a state on each tick. */
export function addBlows({ play }, { world, eids, commands }, state) {
  const { size, who, next } = createBlows(eids.length)
  commands.push(() => {
    for (let row = next(), end = row + size; row < end; row++) play(world, eids[who[row]], state)
  })
}

function ourSide(api, count, textures) {
  const tint = [
    [0, red(LOW)],
    [SECONDS, WHITE],
  ]
  const side = ourSkirmish(api, count, textures, {
    layers: [{ name: 'body' }, { name: 'flash' }],
    states: { ...fighterStates(), hurt: { layer: 'flash', wrap: 'once', startTime: 0, curves: { tint } } },
  })
  addBlows(api, side, 'hurt')
  return side
}

function peerSide(count, textures) {
  const side = peerSkirmish(count, textures)
  const { sprites } = side
  const { size, who, next } = createBlows(count)
  /** Seconds of each fighter's flash that are left. */
  const left = new Float64Array(count)
  const flashing = new Int32Array(count)
  let length = 0
  side.commands.push(() => {
    for (let row = next(), end = row + size; row < end; row++) {
      if (left[who[row]] <= 0) flashing[length++] = who[row]
      left[who[row]] = SECONDS
    }
    for (let slot = length - 1; slot >= 0; slot--) {
      const i = flashing[slot]
      left[i] -= sprites[i].speed * DT
      if (left[i] <= 0) flashing[slot] = flashing[--length]
      sprites[i].tint = left[i] <= 0 ? WHITE : red(Math.round(255 - ((255 - LOW) * left[i]) / SECONDS))
    }
  })
  return side
}

function compareTints(ours, peer) {
  for (const shift of [0, 8, 16]) {
    const [our, their] = [ours, peer].map((side) => (i) => (side.sprites[i].getGlobalTint() >> shift) & 255)
    agree('the tint of fighter', ours.sprites.length, our, their, 1)
  }
  if (ours.sprites.every((sprite) => sprite.getGlobalTint() === WHITE)) throw new Error('Nobody is flashing.')
}

export default function hurt(api, count) {
  const textures = fighterTextures()
  return {
    sides: { ours: () => ourSide(api, count, textures), peer: () => peerSide(count, textures) },
    check: (ours, peer) => checkFighters(ours, peer, { also: () => compareTints(ours, peer) }),
  }
}
