import {
  addMachine,
  bufferEnter,
  defineMachine,
  forceEnter,
  logicState,
  onEvent,
  play,
  setFacing,
  tryReenter,
  waitFor,
  type LogicStateDefinition,
} from 'bitecs-animation'
import type { Stick } from '../shared/keyboard'
import { type Arena, KNIGHT_HEALTH } from './arena'

/** Pixels a second. */
const RUN_SPEED = 80
const LUNGE_SPEED = 70
/** Seconds for which a press of the attack key is remembered. */
const BUFFER = 0.45
const COMBO = new Map([
  ['slash', 'backhand'],
  ['backhand', 'smash'],
])

/** Gives the knight its state machine, and returns what the player and the fight can do to it. */
export function controlKnight({ world, knight, libraries, velocity, shove, score }: Arena) {
  const { states } = libraries.knight
  const facing = { x: 1, y: 0 }
  let stick: Stick = { x: 0, y: 0, run: false }
  let linked = false

  function turn(): void {
    if (stick.x !== 0 || stick.y !== 0) Object.assign(facing, stick)
    setFacing(world, knight, facing.x, facing.y)
  }

  function blow(name: 'slash' | 'backhand' | 'smash', after: string): LogicStateDefinition {
    return {
      priority: 1,
      canEnter: (_world, _eid, from) => from === after,
      canExit: (_world, _eid, to) => linked && to === COMBO.get(name),
      onEnter() {
        linked = false
        turn()
        play(world, knight, states[name])
      },
    }
  }

  async function fallAndRise(): Promise<void> {
    play(world, knight, states.fall)
    await waitFor(world, knight)
    play(world, knight, states.rise)
    await waitFor(world, knight)
    score.health = KNIGHT_HEALTH
    forceEnter(world, knight)
  }

  // A higher priority gets in whatever the present state says: that is how a flinch cuts an attack short.
  const machine = defineMachine({
    default: 'move',
    states: {
      move: {
        onEnter: () => play(world, knight, states.idle),
        onExit: () => (velocity.x[knight] = velocity.y[knight] = 0),
      },
      slash: blow('slash', 'move'),
      backhand: blow('backhand', 'slash'),
      smash: blow('smash', 'backhand'),
      flinch: { priority: 2, onEnter: () => play(world, knight, states.flinch) },
      down: { priority: 3, canExit: () => false, onEnter: fallAndRise },
      cutscene: { priority: 4 },
    },
  })
  addMachine(world, knight, machine)

  function lunge(): void {
    shove.x[knight] = facing.x * LUNGE_SPEED
    shove.y[knight] = facing.y * LUNGE_SPEED
  }

  /** An attack or a flinch lasts as long as its animation. */
  function finish({ state }: { state: string }): void {
    if (state === logicState(world, knight)) forceEnter(world, knight)
  }

  onEvent(world, () => (linked = true), { eid: knight, name: 'link' })
  onEvent(world, lunge, { eid: knight, name: 'whoosh' })
  onEvent(world, finish, { eid: knight, type: 'end' })

  function steer(next: Stick): void {
    stick = next
    if (logicState(world, knight) !== machine.states.move) return
    turn()
    play(world, knight, stick.x === 0 && stick.y === 0 ? states.idle : states.run)
    velocity.x[knight] = stick.x * RUN_SPEED
    velocity.y[knight] = stick.y * RUN_SPEED
  }

  /** A press that comes too early waits in the buffer, and gets in on the very update that allows it. */
  function attack(): void {
    bufferEnter(world, knight, COMBO.get(logicState(world, knight) ?? '') ?? machine.states.slash, BUFFER)
  }

  function hurt(damage: number): void {
    score.health = Math.max(0, score.health - damage)
    play(world, knight, states.flash)
    tryReenter(world, knight, score.health > 0 ? machine.states.flinch : machine.states.down)
  }

  return { steer, attack, hurt }
}
