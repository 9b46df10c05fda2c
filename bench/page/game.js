import * as core from 'bitecs-animation'
import * as pixi from 'bitecs-animation/pixi'
import { raceGame } from '../support/race-game.js'

export default async function run(name, count) {
  const { default: game } = await import(`../games/${name}.js`)
  return raceGame(game, { ...core, ...pixi }, count).time
}
