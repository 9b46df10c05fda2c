import { defineLibrary, type EventDefinition } from 'bitecs-animation'
import { type Art, hitboxWindow } from '../shared/art'
import { flash } from '../shared/flash'

/** How near a goblin comes before it swings, in pixels. */
const REACH = 24

/** `value` is the blow's damage. */
function attack(art: Art, name: string, damage: number, ...events: EventDefinition[]) {
  return {
    ...art.states[name],
    wrap: 'hold',
    startTime: 0,
    events: [{ ...hitboxWindow(art, name), value: damage }, ...events],
  } as const
}

/** From here on, the next blow of the combo may cut in. */
const link: EventDefinition = { name: 'link', at: '4f' }
const quake: EventDefinition = { name: 'quake', at: '4f', actions: [{ call: 'shake', args: [3] }] }

/** Plain states, which the knight's state machine plays. */
export function defineKnight(art: Art) {
  const { flinch, fall } = art.states
  return defineLibrary({
    name: 'knight',
    initial: 'idle',
    layers: [{ name: 'body' }, { name: 'effect' }],
    states: {
      ...art.states,
      flash,
      slash: attack(art, 'slash', 1, link),
      backhand: attack(art, 'backhand', 1, link),
      smash: attack(art, 'smash', 2, quake),
      flinch: { ...flinch, wrap: 'hold', startTime: 0 },
      fall: { ...fall, wrap: 'hold' },
      rise: { extends: 'fall', speed: -0.6 },
    },
  })
}

/** `brain` is all of a goblin's behaviour. The game sets its parameters, and moves the goblin while it walks. */
export function defineGoblin(art: Art) {
  const { flinch, fall } = art.states
  return defineLibrary({
    name: 'goblin',
    initial: 'idle',
    layers: [{ name: 'body' }, { name: 'effect' }],
    parameters: {
      distance: { type: 'float', default: 1000 },
      hostile: { type: 'bool' },
      health: { type: 'int', default: 4 },
      hit: { type: 'trigger' },
    },
    states: {
      ...art.states,
      flash,
      rest: { extends: 'idle' },
      slash: { ...attack(art, 'slash', 1), speed: 0.45 },
      smash: attack(art, 'smash', 0, quake),
      flinch: { ...flinch, wrap: 'hold', speed: 0.7 },
      fall: { ...fall, wrap: 'hold' },
      vanish: {
        layer: 'effect',
        wrap: 'hold',
        curves: {
          alpha: [
            [1.2, 1],
            [1.7, 0],
          ],
        },
      },
      brain: {
        type: 'controller',
        entry: 'idle',
        transitions: [
          { from: '*', to: 'fall', when: [['health', '<=', 0]] },
          { from: '*', to: 'flinch', when: [['hit'], ['health', '>', 0]], reenter: true },
          { from: 'idle', to: 'walk', when: [['hostile'], ['distance', '>', REACH]] },
          { from: 'idle', to: 'slash', when: [['hostile']] },
          { from: 'walk', to: 'idle', when: [['hostile', '==', false]] },
          { from: 'walk', to: 'slash', when: [['distance', '<=', REACH]] },
          { from: 'slash', to: 'rest', exitTime: '1x' },
          { from: 'flinch', to: 'rest', exitTime: '1x' },
          { from: 'rest', to: 'idle', exitTime: 0.7 },
        ],
      },
    },
  })
}
