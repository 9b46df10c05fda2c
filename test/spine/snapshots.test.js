import { addEntity, createWorld } from 'bitecs'
import { addAnimator, defineLibrary, play, restoreAnimation, saveAnimation, setupAnimation } from 'bitecs-animation'
import { spineStates } from 'bitecs-animation/spine'
import { describe, expect, it } from 'vitest'
import { angles, drawOrder, fox, local, stage, stick, VERSIONS } from './support.js'

/** Everything but physics, which is Spine's own. */
const poseOf = ({ skeleton }) => ({
  bones: skeleton.bones.map(local).map(({ x, y, rotation, scaleX, scaleY }) => [x, y, rotation, scaleX, scaleY]),
  slots: skeleton.slots
    .map(local)
    .map(({ attachment, color, deform }) => [attachment?.name, { ...color }, [...deform]]),
  order: drawOrder(skeleton),
})

describe.each(VERSIONS)('a restored snapshot in Spine %s', (version) => {
  it('gives the same poses again, in the same world and in a fresh one', () => {
    const definition = { name: 'fox', initial: 'idle', layers: [{ name: 'base' }, { name: 'top', mask: ['chest'] }] }
    const [first, fresh] = [stage(fox(version), definition), stage(fox(version), definition)]
    const record = (scene) => Array.from({ length: 30 }, () => (scene.step(), poseOf(scene)))
    first.run(0.3)
    play(first.world, first.eid, 'run', { fade: 0.4 })
    play(first.world, first.eid, 'greet', { fade: 0.3, layer: 'top' })
    first.run(0.1)
    const save = saveAnimation(first.world)
    const expected = record(first)

    play(first.world, first.eid, 'flinch')
    first.run(0.1)
    for (const scene of [first, fresh]) {
      restoreAnimation(scene.world, save, { libraries: [scene.library] })
      expect(record(scene)).toEqual(expected)
    }
  })

  const rig = stick(version, { a: angles({ arm: 10 }), b: angles({ hand: 20 }) })

  /** Restores the save of a world whose one entity plays `state`, from a library of its own. */
  function restoreOther(scene, state) {
    const library = defineLibrary({ name: 'other', initial: 'only', states: { only: state } })
    const world = createWorld()
    setupAnimation(world)
    addAnimator(world, addEntity(world), library)
    scene.step()
    restoreAnimation(scene.world, saveAnimation(world), { libraries: [library] })
    scene.run(0.1)
  }

  it('may give the entity another library', () => {
    const scene = stage(rig, { initial: 'a' })
    restoreOther(scene, spineStates(rig.data).b)
    expect([scene.bone('arm').rotation, scene.bone('hand').rotation, scene.errors]).toEqual([0, 20, []])
  })

  it('detaches the skeleton, and says why once, if that library does not fit it', () => {
    const scene = stage(rig, { initial: 'a' })
    restoreOther(scene, { animation: 'swim', length: 1 })
    expect(scene.errors.map(({ message }) => message)).toEqual([expect.stringContaining('no animation "swim"')])
  })
})
