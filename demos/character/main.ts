import { currentClip, onEvent } from 'bitecs-animation'
import { Graphics } from 'pixi.js'
import { loadArt } from '../shared/art'
import { createEffects } from '../shared/effects'
import { addEventLog } from '../shared/event-log'
import { createFigures } from '../shared/figures'
import { drawHitbox } from '../shared/hitbox'
import { addInspectorButton } from '../shared/inspect'
import { onKey, readStick } from '../shared/keyboard'
import { addMeadow, CLEARING_FIT } from '../shared/meadow'
import { loadOwnSheet, scaleFor } from '../shared/own-sheet'
import { addButton, addHeading, addReadout, addSpeedSlider } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTouchControls } from '../shared/touch'
import { createGame } from './game'

const stage = await createStage(CLEARING_FIT)
const art = (await loadOwnSheet()) ?? (await loadArt('knight'))
const props = await loadArt('props')
await addMeadow(stage.scene, props)

let hits = 0
const game = createGame(art, props, scaleFor(art), (dummy) => {
  hits++
  effects.add('spark', position.x[dummy], position.y[dummy] - 16)
})
const { world, position, hero } = game

const figures = createFigures(world, stage.scene, position)
figures.add(hero, art.textures).scale = scaleFor(art)
for (const dummy of game.dummies) figures.add(dummy, props.textures)
const effects = createEffects(world, stage.scene, props)
// A sheet of your own may have no footsteps.
onEvent(world, ({ eid }) => effects.add('dust', position.x[eid], position.y[eid]), { name: 'step' })
const overlay = stage.scene.addChild(new Graphics({ zIndex: Infinity }))

onKey('Space', game.attack)
addTouchControls({ Attack: game.attack })
addButton('Attack', game.attack)
const pace = addInspectorButton(world, {
  app: stage.app,
  view: stage.scene,
  position,
  sheet: (eid) => (eid === hero ? art : props),
})
const speed = addSpeedSlider()
addHeading('Hero')
const showClip = addReadout('Clip')
const showHitbox = addReadout('Hitbox')
const showHits = addReadout('Hits')
addEventLog(world, hero)

everyFrame(stage, (dt) => {
  game.update(readStick(), pace(dt) * speed.valueAsNumber)
  figures.update()
  effects.update()

  const box = game.hitbox()
  overlay.clear()
  if (box) drawHitbox(overlay, box)
  showClip(currentClip(world, hero) ?? 'none')
  showHitbox(box ? 'open' : 'closed')
  showHits(`${hits}`)
})
