import { bufferedState, currentChild, currentClip, logicState } from 'bitecs-animation'
import { Graphics } from 'pixi.js'
import { loadArt } from '../shared/art'
import { byId, setText } from '../shared/dom'
import { createEffects } from '../shared/effects'
import { addEventLog } from '../shared/event-log'
import { createFigures } from '../shared/figures'
import { drawHitbox, hitboxOf } from '../shared/hitbox'
import { addInspectorButton } from '../shared/inspect'
import { onKey, readStick } from '../shared/keyboard'
import { addMeadow, CLEARING_FIT } from '../shared/meadow'
import { addButton, addHeading, addMeter, addReadout, addSpeedSlider, addToggle } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTouchControls } from '../shared/touch'
import { createArena, KNIGHT_HEALTH } from './arena'
import { startGame } from './game'

const stage = await createStage(CLEARING_FIT)
const { scene } = stage
const [knightArt, goblinArt, props] = await Promise.all([loadArt('knight'), loadArt('goblin'), loadArt('props')])
await addMeadow(scene, props)

let tremor = 0
const arena = createArena(knightArt, {
  enter: (eid, role) => figures.add(eid, (role === 'knight' ? knightArt : goblinArt).textures),
  leave: (eid) => figures.remove(eid),
  hit: (eid) => effects.add('spark', position.x[eid], position.y[eid] - 16),
  shake: (pixels) => (tremor = pixels),
  say(text) {
    setText(byId('caption'), text)
    byId('caption').hidden = skip.hidden = text === ''
  },
})
const { world, knight, position, score } = arena
const figures = createFigures(world, scene, position)
const effects = createEffects(world, scene, props)
const overlay = scene.addChild(new Graphics({ zIndex: Infinity }))

addButton('Attack', () => game.attack())
const sheet = (eid: number) => (eid === knight ? knightArt : arena.goblins.has(eid) ? goblinArt : undefined)
const pace = addInspectorButton(world, { app: stage.app, view: scene, position, sheet })
const skip = addButton('Skip the opening', () => game.skipOpening())
const speed = addSpeedSlider()
const showHitboxes = addToggle('Draw hitboxes', true)
addHeading('Knight')
const showHealth = addMeter('Health')
const showState = addReadout('State')
const showBuffered = addReadout('Buffered')
const showClip = addReadout('Clip')
addHeading('Goblins')
const showWave = addReadout('Wave')
const showFelled = addReadout('Felled')
const showBrain = addReadout('The first one’s controller')
addEventLog(world, knight)

const game = startGame(arena)
onKey('Space', game.attack)
addTouchControls({ Attack: game.attack })

everyFrame(stage, (elapsed) => {
  const dt = pace(elapsed) * speed.valueAsNumber
  game.update(readStick(), dt)
  figures.update()
  effects.update()
  tremor = Math.max(0, tremor - dt * 10)
  scene.pivot.y = Math.round(Math.cos(tremor * 7) * tremor)

  overlay.clear()
  for (const eid of showHitboxes.checked && score.wave > 0 ? arena.blows.keys() : []) {
    const box = hitboxOf(arena, eid)
    if (box) drawHitbox(overlay, box)
  }

  const [goblin] = arena.goblins
  showHealth(score.health / KNIGHT_HEALTH, `${score.health}`)
  showState(logicState(world, knight) ?? 'none')
  showBuffered(bufferedState(world, knight) ?? 'nothing')
  showClip(currentClip(world, knight) ?? 'none')
  showWave(`${score.wave}`)
  showFelled(`${score.felled}`)
  showBrain((goblin && currentChild(world, goblin, 'brain')) || 'off')
})
