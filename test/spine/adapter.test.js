import { addEntity, removeEntity } from 'bitecs'
import { addAnimator, AnimationError, defineLibrary, disposeAnimation, play, updateAnimation } from 'bitecs-animation'
import { bakeSpine, createSpineAdapter, patchSpinePixi, spineStates } from 'bitecs-animation/spine'
import { describe, expect, it } from 'vitest'
import { angles, dressed, DT, fox, local, RUNTIMES, stage, stick, VERSIONS } from './support.js'

function failure(action) {
  try {
    action()
  } catch (error) {
    expect(error).toBeInstanceOf(AnimationError)
    return `${error.code}: ${error.message}`
  }
}

describe.each(VERSIONS)('Spine %s', (version) => {
  const rig = fox(version)
  const ramp = stick(version, {
    ramp: {
      bones: { arm: { rotate: [{}, { time: 1, value: 64 }] } },
      events: [{ time: 0.25, name: 'hit', string: 'a', volume: 0.5, balance: 0 }],
    },
    other: angles({ hand: 5 }),
  })

  describe('spineStates', () => {
    it('gives plain JSON, with each event as a marker that has its values', () => {
      const value = { int: 3, float: 0, string: 'a', audio: 'hit.ogg', volume: 0.5, balance: 0 }
      const states = spineStates(ramp.data)
      expect(states).toEqual({
        ramp: { animation: 'ramp', length: 1, events: [{ name: 'hit', at: 0.25, value }] },
        other: { animation: 'other', length: 1 },
      })
      expect(JSON.parse(JSON.stringify(states))).toEqual(states)
    })

    it('takes any name for an animation', () => {
      const odd = stick(
        version,
        Object.fromEntries(['__proto__', 'constructor'].map((name) => [name, angles({ arm: 9 })])),
      )
      expect(Object.keys(spineStates(odd.data))).toEqual(['__proto__', 'constructor'])
      const { step, bone } = stage(odd, { initial: '__proto__' })
      step()
      expect(bone('arm').rotation).toBe(9)
    })
  })

  describe('the adapter', () => {
    it('lets the game move a bone between the pose and the world transform', () => {
      const adjust = () => Object.assign(scene.bone('target'), { x: 0, y: 5000 })
      const scene = stage(rig, { initial: 'aim' }, { adjust })
      scene.step()
      expect(scene.place('arm-near').c).toBeCloseTo(1, 4)

      const turned = stage(ramp, { initial: 'ramp' }, { adjust: () => (turned.bone('arm').rotation += 58) })
      turned.run(0.5)
      expect(turned.place('hand').worldY).toBeCloseTo(10, 5)
    })

    it('reports what adjust throws and goes on, also when it removes its entity', () => {
      const scene = stage(
        ramp,
        { initial: 'ramp' },
        {
          adjust(eid) {
            removeEntity(scene.world, eid)
            throw new Error('no target')
          },
        },
      )
      const [other, skeleton] = [addEntity(scene.world), dressed(ramp)]
      addAnimator(scene.world, other, scene.library)
      scene.adapter.attach(other, skeleton)
      scene.run(0.25)
      expect(scene.errors.map(({ message }) => message)).toEqual(['no target'])
      expect(local(skeleton.findBone('arm')).rotation).toBeCloseTo(16, 5)
    })

    it('lets go of a removed entity, whose skeleton keeps its pose, even if the id is used again', () => {
      const { world, eid, library, step, bone } = stage(ramp, { initial: 'ramp' })
      step(0.5)
      removeEntity(world, eid)
      addAnimator(world, addEntity(world), library)
      step(0.25)
      expect(bone('arm').rotation).toBeCloseTo(32, 5)
    })

    it("moves a skeleton to another entity, of another adapter too, and leaves nothing of the first one's pose", () => {
      const first = stage(ramp, { initial: 'ramp' })
      const second = stage(ramp, { initial: 'other' })
      first.step(0.5)
      second.adapter.attach(second.eid, first.skeleton)
      for (const scene of [second, first]) scene.step()
      expect([first.bone('arm').rotation, first.bone('hand').rotation, second.bone('hand').rotation]).toEqual([0, 5, 0])
    })

    it('poses at a lower rate, each time at the true phase', () => {
      const { eid, adapter, step, bone } = stage(ramp, { initial: 'ramp' })
      const shown = []
      for (let i = 1; i < 64; i++) {
        adapter.setRate(eid, 16)
        step()
        if (Math.round(bone('arm').rotation) === i) shown.push(i)
      }
      expect(shown).toEqual([1, ...Array.from({ length: 16 }, (_, i) => 2 + 4 * i)])
    })

    it('spreads entities of one rate over the updates', () => {
      const { world, library, adapter, step } = stage(ramp, { initial: 'ramp' })
      let posed = 0
      for (let i = 0; i < 100; i++) {
        const eid = addEntity(world)
        addAnimator(world, eid, library)
        adapter.attach(eid, dressed(ramp), { adjust: () => posed++ })
        adapter.setRate(eid, 16)
      }
      step()
      for (let i = 0; i < 8; i++) {
        posed = 0
        step()
        expect(Math.abs(posed - 25)).toBeLessThanOrEqual(2)
      }
    })

    it('does not pose at rate 0, fires the same events, and comes back in phase with its physics at rest', () => {
      const [hidden, shown] = [stage(rig, { initial: 'run' }), stage(rig, { initial: 'run' })]
      for (const scene of [hidden, shown]) scene.run(0.25)
      const angle = hidden.bone('torso').rotation
      hidden.adapter.setRate(hidden.eid, 0)
      for (const scene of [hidden, shown]) scene.run(3)
      expect(hidden.bone('torso').rotation).toBe(angle)
      expect(hidden.markers).toEqual(shown.markers)
      expect(hidden.markers).toHaveLength(12)

      hidden.adapter.setRate(hidden.eid, 1)
      for (const scene of [hidden, shown]) scene.step()
      expect(hidden.bone('torso').rotation).toBe(shown.bone('torso').rotation)
      const springs = hidden.skeleton.physics ?? hidden.skeleton.physicsConstraints
      expect(springs.map(({ rotateOffset }) => rotateOffset)).toEqual(springs.map(() => 0))
    })

    it('shows the present pose however many updates ran since its own last', () => {
      const { world, eid, adapter, bone } = stage(ramp, { initial: 'other' })
      adapter.update(0)
      play(world, eid, 'ramp')
      for (let i = 0; i < 8; i++) updateAnimation(world, DT)
      adapter.update(8 * DT)
      expect(bone('arm').rotation).toBeCloseTo(8, 5)
      expect(bone('hand').rotation).toBe(0)
    })
  })

  describe('an error names', () => {
    it('every missing animation and bone, and leaves the old skeleton attached', () => {
      const { world, eid, adapter, skeleton, step, bone } = stage(rig, { initial: 'run' })
      const other = addEntity(world)
      const layers = [{ name: 'base' }, { name: 'top', mask: ['chets'] }]
      addAnimator(
        world,
        other,
        defineLibrary({ name: 'hero', layers, states: { go: { animation: 'wakl', length: 1 } } }),
      )
      expect(failure(() => adapter.attach(other, skeleton))).toBe(
        [
          'unknown-name: The skeleton does not fit the library "hero":',
          '  states.go.animation: no animation "wakl" in the skeleton; did you mean "walk"?',
          '  layers[1].mask: no bone "chets" in the skeleton; did you mean "chest"?',
        ].join('\n'),
      )
      expect(failure(() => adapter.attach(eid, dressed(ramp)))).toMatch(/no animation "idle"/)
      step()
      expect(bone('torso').rotation).not.toBe(90)
    })

    it('a state that would stand still because it has no length', () => {
      expect(failure(() => stage(rig, { states: { go: { animation: 'walk' } } }))).toMatch(
        /^invalid-definition: .*\n {2}states.go.length: found none, expected the animation's 0.9,/,
      )
    })

    it('a bad argument', async () => {
      const { world, eid, adapter, skeleton } = stage(rig)
      const foreign = dressed(fox(VERSIONS.find((other) => other !== version)))
      expect(failure(() => adapter.attach(eid, foreign))).toMatch(`the runtime given is ${version}`)
      expect(failure(() => adapter.attach(eid, rig.data))).toMatch('Expected a Skeleton, or a Spine view')
      expect(failure(() => adapter.attach(eid))).toMatch('found undefined')
      expect(failure(() => adapter.attach(99, skeleton))).toMatch(/^no-animator/)
      expect(failure(() => adapter.attach(eid, skeleton, { adjust: 1 }))).toMatch('a function for adjust')
      expect(failure(() => adapter.setRate(eid, NaN))).toMatch('a rate of 0 or more, found NaN')
      expect(failure(() => adapter.setRate(99, 1))).toMatch('Entity 99 has no skeleton')
      for (const dt of [undefined, -1, Infinity]) expect(failure(() => adapter.update(dt))).toMatch('Expected a dt')
      expect(failure(() => createSpineAdapter(world, {}))).toMatch('version 4.2 or 4.3')
      expect(failure(() => spineStates(skeleton))).toMatch('SkeletonData')
      expect(failure(() => spineStates(rig.data, { rootMotion: 'rot' }))).toMatch(
        'No bone "rot" in the skeleton; did you mean "root"?',
      )
      expect(failure(() => patchSpinePixi(RUNTIMES[version]))).toMatch('runtime for Pixi')
      await expect(bakeSpine(rig.spine, rig.data, {})).rejects.toThrow('not spine-core alone')
    })

    it('an adapter that was destroyed, by itself or with its world', () => {
      const [first, second] = [stage(rig), stage(rig)]
      first.adapter.destroy()
      disposeAnimation(second.world)
      for (const { adapter, eid } of [first, second]) {
        expect(failure(() => adapter.update(0))).toMatch(/^destroyed/)
        expect(failure(() => adapter.detach(eid))).toBeUndefined()
      }
    })
  })
})
