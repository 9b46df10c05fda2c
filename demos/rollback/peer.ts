// One player's machine: it runs ahead on a guess of the other's input, and corrects the past when it guessed wrong.
import { createRollback, resimulate, saveAnimation, type Rollback } from 'bitecs-animation'
import { Key, simulate, type Fight } from './fight'

/** How many ticks are kept. All history is by tick, modulo this. */
export const TICKS = 300

export interface Peer {
  readonly fight: Fight
  readonly side: number
  /** The next tick to simulate. What is saved under a tick is the state before it. */
  tick: number
  /** The animation's past, and the game's own. */
  readonly ring: Rollback
  readonly states: readonly Float32Array[]
  /** By side: the inputs that each tick was, or is to be, simulated with. */
  readonly inputs: readonly Uint8Array[]
  /** The last tick whose remote input has arrived, and the first that was simulated on a wrong guess. */
  confirmed: number
  wrong: number
  /** A fingerprint of each saved state. */
  readonly prints: string[]
  /** How many ticks were simulated again before each tick. */
  readonly redone: Uint8Array
  rollbacks: number
}

export function createPeer(fight: Fight, side: number): Peer {
  const peer: Peer = {
    fight,
    side,
    tick: 0,
    ring: createRollback(fight.world, { ticks: TICKS }),
    states: Array.from({ length: TICKS }, () => fight.state.slice()),
    inputs: [new Uint8Array(TICKS), new Uint8Array(TICKS)],
    confirmed: -1,
    wrong: Infinity,
    prints: [],
    redone: new Uint8Array(TICKS),
    rollbacks: 0,
  }
  save(peer, 0)
  return peer
}

function save(peer: Peer, tick: number): void {
  const { world, state } = peer.fight
  peer.ring.save(tick)
  peer.states[tick % TICKS].set(state)
  // Equal states give equal saves, and a save ends with its checksum.
  peer.prints[tick % TICKS] = `${saveAnimation(world).slice(-4)} ${state}`
}

export function restore({ fight, ring, states }: Peer, tick: number): void {
  ring.restore(tick)
  fight.state.set(states[tick % TICKS])
}

/** Takes the other player's input. They arrive in order. */
export function receive(peer: Peer, tick: number, input: number): void {
  const remote = peer.inputs[1 - peer.side]
  if (tick < peer.tick && remote[tick % TICKS] !== input) peer.wrong = Math.min(peer.wrong, tick)
  remote[tick % TICKS] = input
  peer.confirmed = tick
}

function step(peer: Peer, tick: number): void {
  const { inputs, confirmed } = peer
  const remote = inputs[1 - peer.side]
  // The guess: they keep walking as they were, and start no attack.
  if (tick > confirmed) remote[tick % TICKS] = confirmed < 0 ? 0 : remote[confirmed % TICKS] & ~Key.attack
  simulate(peer.fight, [inputs[0][tick % TICKS], inputs[1][tick % TICKS]])
  save(peer, tick + 1)
}

/** Corrects the past if need be, and simulates one new tick. Listeners hear only that one. */
export function advance(peer: Peer, input: number): void {
  const { tick, wrong } = peer
  peer.redone[tick % TICKS] = Math.max(0, tick - wrong)
  if (wrong < tick) {
    restore(peer, wrong)
    resimulate(peer.fight.world, () => {
      for (let past = wrong; past < tick; past++) step(peer, past)
    })
    peer.wrong = Infinity
    peer.rollbacks++
  }
  peer.inputs[peer.side][tick % TICKS] = input
  step(peer, peer.tick++)
}
