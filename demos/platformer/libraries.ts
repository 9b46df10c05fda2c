import { defineLibrary, extendLibrary, type Time } from 'bitecs-animation'
import type { Sheet } from 'bitecs-animation/sheets'

export function defineHero({ states }: Sheet) {
  /** An action keeps the sheet's markers, and ends in `idle`. From `cancel` on, another may cut it short. */
  function action(name: string, cancel: Time) {
    const events = [...(states[name].events ?? []), { name: 'cancel', at: cancel, until: '1x' } as const]
    return { wrap: 'hold', next: 'idle', events } as const
  }
  return extendLibrary(defineLibrary({ name: 'hero', faces: 'right', initial: 'idle', states }), {
    states: {
      jump: { wrap: 'hold' },
      land: { wrap: 'hold', next: 'idle' },
      slash: action('slash', '4f'),
      backhand: action('backhand', '4f'),
      smash: action('smash', '6f'),
      shoot: action('shoot', '3f'),
    },
  })
}

export function defineProps({ states }: Sheet) {
  const flash = [
    [0, 1],
    [0.15, 0],
  ] as const
  return defineLibrary({
    name: 'props',
    faces: 'right',
    states: {
      dummy: states.dummy,
      wobble: { ...states.wobble, wrap: 'hold', next: 'dummy', curves: { flash } },
      bolt: { ...states.spark, wrap: 'pingpong', speed: 2 },
      dust: { ...states.dust, wrap: 'hold' },
      spark: { ...states.spark, wrap: 'hold' },
    },
  })
}
