import { onEvent } from 'bitecs-animation'
import { loadArt } from '../shared/art'
import { addInspectorButton } from '../shared/inspect'
import { onKey, readStick } from '../shared/keyboard'
import { addHeading, addReadout, addSlider, addToggle } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTouchControls } from '../shared/touch'
import { createBot } from './bot'
import { createFight, defineFighter, DT, Key } from './fight'
import { advance, createPeer, receive, TICKS } from './peer'
import { addScreen } from './screen'
import { createTimeline } from './timeline'

const stage = await createStage({ width: 280, height: 190 })
const [knight, goblin, props] = await Promise.all(['knight', 'goblin', 'props'].map(loadArt))
const library = defineFighter(knight)
const peers = [0, 1].map((side) => createPeer(createFight(knight, library), side))
const bots = peers.map(createBot)
const screens = await Promise.all(peers.map((peer) => addScreen(stage, peer, [knight, goblin], props)))
const timeline = createTimeline(peers)

const format = (ticks: number) => `${Math.round(ticks * DT * 1000)} ms`
const delay = addSlider('Delay', { min: 0, max: 30, step: 1, value: 9, format })
const autopilot = addToggle('A bot plays the knight', true)
// It shows the knight's machine. What is changed there is not sent across, so the two then differ.
const pace = addInspectorButton(peers[0].fight.world)
const showAgreed = addReadout('Confirmed ticks that agree')
const showDiffering = addReadout('Confirmed ticks that differ')
const readouts = ['Knight', 'Goblin'].map((name, side) => {
  addHeading(`The ${name.toLowerCase()}'s machine`)
  const [rollbacks, swings] = [`${name}'s rollbacks`, `${name}'s swings heard`].map(addReadout)
  const { world, fighters } = peers[side].fight
  let heard = 0
  // A sound would be played here. It comes once, however often its tick is simulated.
  onEvent(world, () => heard++, { eid: fighters[side], type: 'start', state: 'slash' })
  return () => {
    rollbacks(`${peers[side].rollbacks}`)
    swings(`${heard}`)
  }
})

let attacks = false
onKey('Space', () => (attacks = true))
addTouchControls({ Attack: () => (attacks = true) })

function knightInput(): number {
  const { x, y } = readStick()
  const walk = (x > 0 ? Key.right : x < 0 ? Key.left : 0) | (y > 0 ? Key.down : y < 0 ? Key.up : 0)
  const input = walk | (attacks ? Key.attack : 0)
  attacks = false
  if (input) autopilot.checked = false
  return autopilot.checked ? bots[0]() : input
}

/** The inputs on their way across, oldest first. */
const wire: { tick: number; inputs: number[] }[] = []
let compared = 0
let differing = 0

function runTick(): void {
  const { tick } = peers[0]
  const inputs = [knightInput(), bots[1]()]
  wire.push({ tick, inputs })
  for (; wire.length > 0 && wire[0].tick + delay.valueAsNumber <= tick; wire.shift()) {
    for (const peer of peers) receive(peer, wire[0].tick, wire[0].inputs[1 - peer.side])
  }
  for (const peer of peers) advance(peer, inputs[peer.side])
  // Up to here both machines have known both inputs, so they must have reached the same state.
  for (; compared <= peers[0].confirmed; compared++) {
    const slot = (compared + 1) % TICKS
    if (peers[0].prints[slot] !== peers[1].prints[slot]) differing++
  }
}

let owed = 0
everyFrame(stage, (dt) => {
  for (owed = timeline.paused ? 0 : owed + pace(dt); owed >= DT - 1e-4; owed -= DT) runTick()
  for (const draw of [...screens, ...readouts, timeline.draw]) draw()
  showAgreed(`${compared - differing}`)
  showDiffering(`${differing}`)
})
