// See games/skirmish.js.
import { gameScene } from '../support/game-scene.js'

export const { parts, node, chromium } = gameScene('skirmish', 2.5, 1.8)
