import { defineLibrary } from 'bitecs-animation'

export const walker = defineLibrary({
  name: 'walker',
  initial: 'idle',
  states: {
    idle: { frames: [0, 1], fps: 4 },
    walk: { frames: [2, 3, 4, 5], fps: 10, events: [{ name: 'step', at: '1f' }] },
  },
})
