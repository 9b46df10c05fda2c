import { garbage } from './heap.js'
import { inChromium } from './in-chromium.js'
import { loadWithPixi } from './package.js'
import { raceGame } from './race-game.js'
import { faster } from './table.js'
import { COUNT } from './walkers.js'

/**
 * The exports of a scene that races `games/<name>.js` in Node and in Chromium. With a second target, it has a part for
 * each count.
 */
export function gameScene(name, target, targetForFew) {
  const targets = { [COUNT]: target, [COUNT / 10]: targetForFew }
  const row = (time, count) =>
    faster({ ours: time.ours, against: 'AnimatedSprite', theirs: time.peer, target: targets[count] })
  return {
    parts: targetForFew && [`${COUNT}`, `${COUNT / 10}`],
    async node(count = COUNT) {
      const { default: game } = await import(`../games/${name}.js`)
      const { time, update } = raceGame(game, await loadWithPixi(), Number(count))
      return [{ ...row(time, count), garbage: garbage(update, 40) }]
    },
    chromium: async (count = COUNT) => [row(await inChromium('game', name, Number(count)), count)],
  }
}
