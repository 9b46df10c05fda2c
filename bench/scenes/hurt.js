// See games/hurt.js.
import { gameScene } from '../support/game-scene.js'

export const { parts, node, chromium } = gameScene('hurt', 2, 1.5)
