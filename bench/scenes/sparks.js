// See games/sparks.js.
import { gameScene } from '../support/game-scene.js'

export const { node, chromium } = gameScene('sparks', 0.8)
