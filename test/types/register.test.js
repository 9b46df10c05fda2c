import { expect, test } from 'vitest'
import { typeErrors } from '../support/type-check.js'

const PRELUDE = `
import type { World } from 'bitecs'
import * as api from 'bitecs-animation'
declare const world: World, text: string
const hero = api.defineLibrary({ states: { walk: { frames: [0], fps: 4 }, idle: { frames: [0], fps: 4 } } })
`
const REGISTER = `${PRELUDE}
declare module 'bitecs-animation' {
  interface Register { states: keyof typeof hero.states; parameters: 'speed'; layers: 'arms'; events: 'hit' }
  interface Register { 'states:goblin': 'lurk' }
}`

/** With `Register` filled in, each line compiles with the first word in its braces, and fails to with the second. */
const CASES = [
  "api.play(world, 1, '«walk|wlak»')",
  "api.queue(world, 1, '«lurk|lruk»')",
  'api.play(world, 1, «hero.states.walk|text»)',
  'api.«tryPlay|play»(world, 1, text)',
  "api.play(world, 1, 'walk', { layer: '«arms|amrs»' })",
  "api.setParameter(world, 1, '«speed|sped»', 1)",
  "api.getParameter(world, 1, '«speed|sped»')",
  "api.onEvent(world, () => {}, { name: '«hit|hti»' })",
  "api.onEvent(world, (event) => event.name === '«hit|hti»' && api.stop(world, 1, event.state))",
  "api.waitFor(world, 1, { event: '«hit|hti»' })",
  "api.play(world, 1, api.currentState(world, 1) ?? '«idle|idel»')",
]
const variants = (side, pattern) => CASES.map((line, i) => [`${side}-${i}`, PRELUDE + line.replace(pattern, '$1')])
const [right, wrong] = [variants('right', /«(.*)\|.*»/), variants('wrong', /«.*\|(.*)»/)]

test('with Register filled in, a wrong name fails to compile', () => {
  const errors = typeErrors({ register: REGISTER, ...Object.fromEntries([...right, ...wrong]) })
  expect(errors.filter((error) => !error.startsWith('wrong'))).toEqual([])
  expect(CASES.filter((_, i) => !errors.some((error) => error.startsWith(`wrong-${i}.`)))).toEqual([])
})

test('without it any string compiles, and extendLibrary knows its names', () => {
  const extended = `${PRELUDE}
    const more = api.extendLibrary(hero, {
      states: { idle: null, wave: { frames: [1], fps: 4 }, walk: { speed: 2 } },
      parameters: { wet: { type: 'bool' } },
    })
    api.replaceLibrary(world, hero, more)
    api.setParameter(world, 1, more.parameters.wet, [more.states.wave, more.states.walk].length > 0)
    // @ts-expect-error
    more.states.idle
    api.extendLibrary(hero, { fade: 1 }).states.idle`
  expect(typeErrors({ extended, ...Object.fromEntries(wrong) })).toEqual([])
})
