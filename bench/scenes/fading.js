// See games/fading.js.
import { gameScene } from '../support/game-scene.js'

export const { node, chromium } = gameScene('fading', 1.5)
