// See games/chase.js.
import { gameScene } from '../support/game-scene.js'

export const { parts, node, chromium } = gameScene('chase', 2, 1.5)
