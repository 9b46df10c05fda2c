import { race } from './race.js'
import { COUNT } from './walkers.js'

/** Rounds that take about as long whatever the count, so a small world gets the more updates to warm up in. */
export const roundsFor = (count) => ({ updates: Math.ceil((10 * COUNT) / count) })

/**
 * Checks and times a game, in Node or in Chromium. The default export of a file in games/ takes the package's exports and a
 * count. It gives `sides`, a function to make each, and `check`, which leaves them in their steady mix.
 */
export function raceGame(game, api, count) {
  const { sides, check } = game(api, count)
  const [ours, peer] = [sides.ours(), sides.peer()]
  check(ours, peer)
  return { time: race({ ours: ours.update, peer: peer.update }, roundsFor(count)), update: ours.update }
}
