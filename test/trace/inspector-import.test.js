import { createWorld } from 'bitecs'
import { setupAnimation } from 'bitecs-animation'
import { createInspector } from 'bitecs-animation/inspector'
import { expect, test } from 'vitest'
import { thrown } from '../support/harness.js'

test('the inspector can be imported without a DOM, and says what it lacks when called', () => {
  const world = createWorld()
  expect(thrown(() => createInspector(world)).code).toBe('not-set-up')
  setupAnimation(world)
  expect(thrown(() => createInspector(world)).message).toBe('container: found undefined, expected an element of a page')
  expect(thrown(() => createInspector(world, { contaner: null })).message).toContain('did you mean "container"?')
})
