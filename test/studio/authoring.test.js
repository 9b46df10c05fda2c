import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { pathFrom, resolveFrom } from '../../studio/folder/paths'
import { addCurve, setCurve, setSteps } from '../../studio/model/clips'
import { compile } from '../../studio/model/compile'
import { removeState, renameState } from '../../studio/model/edits'
import { dropState, placesOf, placeState, setTransitions } from '../../studio/model/graph'
import { parseMask, setLayer, showMask } from '../../studio/model/layers'
import { addState, duplicateState, KINDS } from '../../studio/model/new-states'
import { removeParameter, renameParameter, retypeParameter } from '../../studio/model/parameters'
import { sampleCurve } from '../../studio/preview/curves'
import { Q, rig } from '../support/harness.js'

const everyField = JSON.parse(readFileSync(new URL('../fixtures/studio/every-field.json', import.meta.url), 'utf8'))
const transitions = [
  { from: 'idle', to: 'walk', when: [['speed', '>', 0.4]] },
  { from: 'walk', to: 'idle', when: [['speed', '<=', 0.4]] },
]
const fighter = {
  parameters: { speed: { type: 'float', default: 1.6, smoothTime: 0.1 } },
  states: { idle: Q, walk: Q, hop: Q, brain: { type: 'controller', entry: 'idle', transitions } },
}

describe('states', () => {
  test.each(Object.keys(KINDS))('a new one of the kind %s plays, and so does its copy', (kind) => {
    for (const start of [{ states: { only: Q } }, everyField]) {
      const made = duplicateState(addState(start, 'fresh', kind), 'fresh', 'copy')
      const entity = rig(compile(made))
      entity.play('copy')
      expect(entity.run(0.01)).toContain('start copy')
    }
  })

  test('frames of one length are kept as a rate', () => {
    const timed = (...seconds) => setSteps(fighter, 'hop', [...seconds.entries()]).states.hop
    expect(timed(1 / 12, 1 / 12)).toEqual({ frames: [0, 1], fps: 12 })
    expect(timed(0.1, 0.3)).toEqual({ frames: [0, 1], durations: [0.1, 0.3] })
  })
})

describe('parameters', () => {
  test('a new name reaches every use, and the old one undoes it', () => {
    for (const name of Object.keys(everyField.parameters).filter(Boolean)) {
      const renamed = renameParameter(everyField, name, 'fresh')
      expect(compile(renamed).parameters[name]).toBeUndefined()
      expect(JSON.stringify(renameParameter(renamed, 'fresh', name))).toBe(JSON.stringify(everyField))
    }
  })

  test.each([
    ['int', { default: 2 }, 'speed > 0; speed <= 0'],
    ['bool', { default: true }, 'speed; speed == false'],
    ['trigger', {}, 'speed; speed'],
  ])('retyped as %s, its conditions keep their sense', (type, rest, conditions) => {
    const { parameters, states } = compile(retypeParameter(fighter, 'speed', type)).definition
    expect(parameters.speed).toEqual({ type, ...rest })
    expect(states.brain.transitions.map(({ when }) => when[0].join(' ')).join('; ')).toBe(conditions)
  })

  test('one that is in use cannot go', () => {
    expect(() => compile(removeParameter(fighter, 'speed'))).toThrow('no parameter "speed"')
  })
})

describe('a graph', () => {
  const shown = (definition, name = 'brain') => Object.fromEntries(placesOf(definition, name))

  test('keeps its states in place when their transitions go, and through new names', () => {
    const cut = setTransitions(fighter, 'brain', () => [])
    const { walk, ...others } = shown(fighter)
    expect(shown(cut)).toEqual({ walk, ...others })
    expect(shown(renameState(renameState(cut, 'walk', 'run'), 'brain', 'mind'), 'mind')).toEqual({
      run: walk,
      ...others,
    })
  })

  test('loses a state with its transitions, but never its entry', () => {
    const dropped = dropState(fighter, 'brain', 'walk')
    expect([Object.keys(shown(dropped)), dropped.states.brain.transitions]).toEqual([['idle', '*'], []])
    expect(() => dropState(fighter, 'brain', 'idle')).toThrow('is the entry')
    expect(shown(removeState(placeState(fighter, 'brain', 'hop', { x: 0, y: 0 }), 'hop'))).toEqual(shown(fighter))
  })

  test('with damaged notes is refused by name', () => {
    expect(() => compile({ ...fighter, studio: { graphs: { brain: { idle: 3 } } } })).toThrow(
      'studio.graphs.brain.idle',
    )
  })
})

describe('layers and curves', () => {
  const timing = { length: 0.4, frames: [], edges: [] }

  test('a mask is read as it is shown', () => {
    for (const mask of [['arm', 'rig:head'], { arm: 1, spine: 0.5 }, undefined])
      expect(parseMask(showMask(mask))).toEqual(mask)
  })

  test('states follow the name of their layer', () => {
    const layered = { layers: [{ name: 'base' }, { name: 'top' }], states: { wave: { ...Q, layer: 'top' } } }
    expect(compile(setLayer(layered, 1, { name: 'arms' })).definition.states.wave.layer).toBe('arms')
  })

  test("a new curve lies at its channel's rest, and declares a channel that is new", () => {
    const made = ['scaleX', 'flash', 'glow'].reduce((each, channel) => addCurve(each, 'hop', channel, timing), fighter)
    const { channels, states } = compile(made).definition
    expect([Object.keys(channels), states.hop.curves.scaleX.flat()]).toEqual([['glow'], [0, 1, 0.4, 1]])
  })

  test('keys are kept in order, and drawn as the runtime eases them', () => {
    const late = ['1x', 8]
    const keys = setCurve(fighter, 'hop', 'y', [late, [0, 0, 'inQuad']], timing).states.hop.curves.y
    const samples = sampleCurve(keys, false, timing, 0.4)
    expect([keys[1], samples[samples.length >> 1]]).toEqual([late, expect.closeTo(2)])
  })
})

test.each([
  ['a/b/hero.json', 'a/b/hero.png', 'hero.png'],
  ['a/b/hero.json', 'a/c/hero.png', '../c/hero.png'],
  ['a/hero.json', 'hero.png', '../hero.png'],
  ['hero.json', 'a/hero.png', 'a/hero.png'],
])('from %s, %s is %s', (file, path, relative) => {
  expect([pathFrom(file, path), resolveFrom(file, relative)]).toEqual([relative, path])
})
