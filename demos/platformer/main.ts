import { observe, onAdd, onRemove, query } from 'bitecs'
import { currentState, getProgress, getRemaining, isWindowOpen, setupAnimation } from 'bitecs-animation'
import { loadSheet } from 'bitecs-animation/pixi'
import { Graphics, Sprite } from 'pixi.js'
import { artUrl } from '../shared/art'
import { createFigures } from '../shared/figures'
import { addInspectorButton } from '../shared/inspect'
import { onKey, readStick } from '../shared/keyboard'
import { addButton, addHeading, addMeter, addReadout, addSpeedSlider } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTouchControls } from '../shared/touch'
import { createGame } from './game'
import type { Wish } from './hero'
import { GROUND, LEDGES } from './level'
import { createPauseMenu } from './pause-menu'

const stage = await createStage({ width: 280, height: 190 })
// Both the feet and the muzzle are slices with a pivot, so say which one is the anchor.
const knight = await loadSheet(artUrl('knight-side.json'), { pivot: 'pivot' })
const props = await loadSheet(artUrl('props.json'))
const { world, position, hero, score, ask, update } = createGame(knight, props)

stage.app.renderer.background.color = 0x8fc7e8
const scenery = stage.scene.addChild(new Graphics({ zIndex: -1000 }))
scenery.rect(-2000, GROUND, 4000, 2000).fill(0x653c35).rect(-2000, GROUND, 4000, 5).fill(0x5ca457)
for (const { left, right, top } of LEDGES) {
  scenery.rect(left, top, right - left, 8).fill(0x656f88)
  scenery.rect(left, top, right - left, 3).fill(0x74b957)
}
for (const [name, x, y] of [
  ['cloud', -90, -55],
  ['cloud', 75, -65],
  ['bush', -105, GROUND],
  ['rock', 115, GROUND],
] as const) {
  stage.scene.addChild(new Sprite({ texture: props.textures[props.states[name].frames[0]], x, y, zIndex: -999 }))
}

// Whatever has a pose has a sprite, for as long as it lives.
const { Pose } = setupAnimation(world)
const figures = createFigures(world, stage.scene, position)
const show = (eid: number) => figures.add(eid, (eid === hero ? knight : props).textures)
for (const eid of query(world, [Pose])) show(eid)
observe(world, onAdd(Pose), show)
observe(world, onRemove(Pose), figures.remove)

const menu = createPauseMenu(stage.scene, knight)
const togglePause = () => (menu.view.visible = !menu.view.visible)
const act = (wish: Wish) => () => menu.view.visible || ask(wish)
onKey('Space', act('jump'))
onKey('KeyJ', act('attack'))
onKey('KeyK', act('shoot'))
onKey('KeyP', togglePause)
addButton('Pause', togglePause)
const sheet = (eid: number) => (eid === hero ? knight : props)
const pace = addInspectorButton(world, { app: stage.app, view: stage.scene, position, sheet })
addTouchControls({ Jump: act('jump'), Attack: act('attack'), Shoot: act('shoot') })

const speed = addSpeedSlider()
addHeading('Hero')
const showState = addReadout('State')
const showFacing = addReadout('Facing')
const showProgress = addMeter('Left to play')
const showCancel = addReadout('Cancel window')
const showHits = addReadout('Hits')
const showEntities = addReadout('Entities')

everyFrame(stage, (dt) => {
  if (menu.view.visible) return menu.update(dt)
  update(Math.sign(readStick().x), pace(dt) * speed.valueAsNumber)
  figures.update()

  const remaining = getRemaining(world, hero)
  showState(currentState(world, hero) ?? 'none')
  showFacing(Pose.flipX[hero] ? 'left' : 'right')
  if (remaining === Infinity) showProgress(0, 'loops')
  else showProgress(1 - getProgress(world, hero), `${remaining.toFixed(2)} s`)
  showCancel(isWindowOpen(world, hero, 'cancel') ? 'open' : 'closed')
  showHits(`${score.hits}`)
  showEntities(`${query(world, [Pose]).length}`)
})
