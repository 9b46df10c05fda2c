import { defineLibrary } from 'bitecs-animation'
import { spineStates, type SpineData } from 'bitecs-animation/spine'
import { PACE, type FoxAnimation } from '../shared/fox'

export function defineFox(data: SpineData) {
  const clips = spineStates<FoxAnimation>(data, { rootMotion: 'root' })
  return defineLibrary({
    name: 'fox',
    initial: 'move',
    parameters: { speed: { type: 'float', default: 260, smoothTime: 0.25 } },
    layers: [
      { name: 'base' },
      { name: 'gesture', mask: ['chest'] },
      { name: 'arm', mask: ['arm-near'] },
      { name: 'kick', additive: true },
      { name: 'pain', additive: true },
    ],
    states: {
      ...clips,
      move: {
        type: 'linear',
        parameter: 'speed',
        children: [
          { state: 'walk', at: PACE.walk },
          { state: 'run', at: PACE.run },
        ],
      },
      leap: { ...clips.leap, wrap: 'hold', fade: 0.12, endTime: 0.88 },
      greet: { ...clips.greet, layer: 'gesture', wrap: 'hold', fade: 0.2, endTime: 1.1, fadeOut: 0.25 },
      aim: { ...clips.aim, layer: 'arm' },
      recoil: { ...clips.recoil, layer: 'kick', wrap: 'once', startTime: 0 },
      flinch: { ...clips.flinch, layer: 'pain', wrap: 'once', startTime: 0 },
    },
  })
}
