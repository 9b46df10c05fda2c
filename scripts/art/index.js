// Draws the demos' sprite sheets into demos/public/art. The same code always gives the same pixels.
import { mkdirSync } from 'node:fs'
import { writePng, writeSheet } from './aseprite.js'
import { Canvas } from './canvas.js'
import { bladeTip, drawLegs, drawStreak, drawTorso, GOBLIN, KNIGHT } from './fighter.js'
import { drawGolfer, GOLF_MOVES } from './golfer.js'
import { MOVES, SIDE_MOVES } from './moves.js'
import { grass, PROPS } from './scenery.js'
import { ground } from './space.js'

const FOLDER = new URL('../../demos/public/art/', import.meta.url)
const CELL = { width: 80, height: 88, pivot: [40, 64] }
/** In order of heading, 45° apart. */
const DIRECTIONS = ['down', 'down-right', 'right', 'up-right', 'up', 'up-left', 'left', 'down-left']

/** Draws every frame of some clips. `draw` may return the frame's hitbox. */
function drawTags(clips, draw, suffix = '') {
  const drawFrame = (frame, i, frames) => {
    const canvas = new Canvas(CELL)
    const hitbox = draw(canvas, frame, frames[i - 1])
    return { image: canvas.finish(), duration: frame.duration, marker: frame.marker, hitbox, muzzle: canvas.muzzle }
  }
  return Object.fromEntries(Object.entries(clips).map(([name, frames]) => [name + suffix, frames.map(drawFrame)]))
}

function drawFighter(clips, outfit, parts, adjust = (pose) => pose) {
  const views = DIRECTIONS.map((direction, i) => {
    const floor = ground().yaw(i * 45)
    const draw = (canvas, { pose, streak }, before) => {
      for (const part of parts) part(canvas, floor, adjust(pose), outfit)
      if (streak && parts.includes(drawTorso))
        return drawStreak(canvas, floor, adjust(before.pose), adjust(pose), outfit)
    }
    return drawTags(clips, draw, `-${direction}`)
  })
  return Object.assign({}, ...views)
}

/** A knight in profile. He leaves the ground, so he has no shadow. */
function drawSideOn(canvas, { pose, streak, muzzle }, before) {
  const floor = ground(8).yaw(78)
  drawLegs(canvas, floor, pose, KNIGHT)
  drawTorso(canvas, floor, pose, KNIGHT)
  canvas.shadows.clear()
  if (muzzle) canvas.muzzle = bladeTip(canvas, floor, pose)
  if (streak) return drawStreak(canvas, floor, before.pose, pose, KNIGHT)
}

/** Keeps the waist in one place, so that any torso fits on any legs. */
const centered = (pose) => ({ ...pose, hip: [0, Math.max(9.4, pose.hip[1]), 0] })
const { idle, walk, run, slash } = MOVES

const sheets = {
  knight: drawFighter(MOVES, KNIGHT, [drawLegs, drawTorso]),
  goblin: drawFighter(MOVES, GOBLIN, [drawLegs, drawTorso]),
  'knight-legs': drawFighter({ idle, walk, run, slash }, KNIGHT, [drawLegs], centered),
  'knight-torso': drawFighter({ idle, walk, run, slash }, KNIGHT, [drawTorso], centered),
  'knight-side': drawTags(SIDE_MOVES, drawSideOn),
  golfer: drawTags(GOLF_MOVES, (canvas, { pose }) => drawGolfer(canvas, ground(10), pose)),
  props: drawTags(PROPS, (canvas, { draw }) => draw(canvas)),
}

mkdirSync(FOLDER, { recursive: true })
for (const [name, tags] of Object.entries(sheets)) writeSheet(FOLDER, name, CELL, tags)
writePng(new URL('grass.png', FOLDER), grass())
