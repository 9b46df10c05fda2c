// See games/brain.js.
import { gameScene } from '../support/game-scene.js'

export const { parts, node, chromium } = gameScene('brain', 2, 1.5)
