import { addEntity } from 'bitecs'
import { addAnimator, currentState, defineLibrary, getChannel, getWeight, onEvent } from 'bitecs-animation'
import { loadSheet } from 'bitecs-animation/pixi'
import { Graphics } from 'pixi.js'
import { artUrl, loadArt } from '../shared/art'
import { byId, setText } from '../shared/dom'
import { createEffects } from '../shared/effects'
import { addEventLog } from '../shared/event-log'
import { createFigures } from '../shared/figures'
import { addInspectorButton } from '../shared/inspect'
import { onKey } from '../shared/keyboard'
import { addProp } from '../shared/meadow'
import { addHeading, addMeter, addReadout, addSpeedSlider } from '../shared/panel'
import { createPosition, move } from '../shared/position'
import { createStage, everyFrame } from '../shared/stage'
import { drawArms } from './arms'
import { HOLE } from './ball'
import { addCourse, BALL_Y, TEE } from './course'
import { createGame } from './game'

const stage = await createStage({ width: 220, height: 150 }, { coarse: true })
const { scene } = stage
const [art, props] = await Promise.all([loadSheet(artUrl('golfer.json')), loadArt('props')])
await addCourse(scene, props)
const game = createGame(art)
const { world, golfer, ball } = game

const flag = addEntity(world)
addAnimator(world, flag, defineLibrary({ name: 'flag', initial: 'flag', states: props.states }))

const position = createPosition()
const figures = createFigures(world, scene, position)
move(position, golfer, TEE.x, TEE.y)
move(position, flag, TEE.x + HOLE, BALL_Y - 1)
figures.add(golfer, art.textures)
figures.add(flag, props.textures)
const arms = scene.addChild(new Graphics({ ...TEE, zIndex: TEE.y + 1 }))
const ballSprite = addProp(scene, props, 'ball', TEE.x, BALL_Y)
const effects = createEffects(world, scene, props)
onEvent(world, () => effects.add('spark', TEE.x, BALL_Y - 2), { eid: golfer, name: 'hit' })

stage.app.canvas.addEventListener('pointerdown', game.click)
onKey('Space', game.click)
const pace = addInspectorButton(world, {
  app: stage.app,
  view: scene,
  position,
  sheet: (eid) => (eid === golfer ? art : props),
})
const speed = addSpeedSlider()
const showState = addReadout('State')
const showBall = addReadout('Ball')
addHeading('Weights')
const meters = ['ready', 'swing', 'idle'].map((state) => ({ state, show: addMeter(state) }))
addEventLog(world, golfer)

everyFrame(stage, (dt) => {
  game.update(pace(dt) * speed.valueAsNumber)
  figures.update()
  effects.update()
  drawArms(arms, getChannel(world, golfer, 'arms'), getChannel(world, golfer, 'wrists'))
  ballSprite.position.set(TEE.x + 2 + ball.x, BALL_Y + 1 - ball.height)
  ballSprite.visible = ball.state !== 'in the hole'

  const action = game.nextAction()
  setText(byId('prompt'), action ? `to ${action}` : 'when the swing has ended')
  showState(currentState(world, golfer) ?? 'none')
  showBall(ball.state)
  for (const { state, show } of meters) show(getWeight(world, golfer, state))
})
