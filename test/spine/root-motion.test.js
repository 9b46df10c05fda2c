import { getRootMotion, play, setFacing } from 'bitecs-animation'
import { spineStates } from 'bitecs-animation/spine'
import { describe, expect, it } from 'vitest'
import { applied, DT, fox, oracle, stage, stick, VERSIONS } from './support.js'

/** Steps, and gives the sum of the root motion. */
function travel({ world, eid, step }, steps, dt = DT, channels = ['x']) {
  const total = channels.map(() => 0)
  for (let i = 0; i < steps; i++) {
    step(dt)
    channels.forEach((channel, axis) => (total[axis] += getRootMotion(world, eid, channel)))
  }
  return total
}

describe.each(VERSIONS)('root motion in Spine %s', (version) => {
  const rig = fox(version)
  const options = { rootMotion: 'root' }

  it('is given only to the animations that move the bone, on the axes that move', () => {
    const states = spineStates(rig.data, options)
    expect(Object.keys(states).filter((name) => states[name].rootMotion)).toEqual(['leap'])
    expect(states.leap.rootMotion).toEqual(['x'])
  })

  it('goes the way that a mirrored skeleton faces', () => {
    const states = { set: { type: 'directional', directions: { right: 'leap', left: { state: 'leap', flipX: true } } } }
    const scene = stage(rig, { initial: 'set', states }, options)
    setFacing(scene.world, scene.eid, -1, 0)
    expect(travel(scene, 1, rig.data.findAnimation('leap').duration)[0]).toBeCloseTo(-300, 3)
  })

  it('and the pose add up to the animation as Spine plays it', () => {
    const [ours, theirs] = [stage(rig, { initial: 'leap' }, options), oracle(rig)]
    theirs.state.setAnimation(0, 'leap', true)
    let x = 0
    for (let i = 0; i < 70; i++) {
      x += travel(ours, 1)[0]
      theirs.step()
      expect(ours.place('root').worldX).toBeCloseTo(0, 6)
      expect(ours.place('head').worldX + x).toBeCloseTo(applied(theirs.skeleton.findBone('head')).worldX, 3)
    }
    expect(x).toBeGreaterThan(299)
  })

  it.each([
    [1, 3, 900],
    [210, 3, 900],
    [7, -2, -600],
  ])('is whole in %d steps over %d laps', (steps, laps, distance) => {
    const scene = stage(rig, {}, options)
    play(scene.world, scene.eid, 'leap', { speed: Math.sign(laps) })
    const seconds = Math.abs(laps) * rig.data.findAnimation('leap').duration
    expect(travel(scene, steps, seconds / steps)[0]).toBeCloseTo(distance, 3)
  })

  it('keeps the skeleton in place through a fade', () => {
    const scene = stage(rig, { initial: 'leap' }, options)
    scene.run(0.5)
    play(scene.world, scene.eid, 'idle', { fade: 0.3 })
    expect(travel(scene, 10)[0]).toBeGreaterThan(10)
    expect(scene.place('root').worldX).toBeCloseTo(0, 6)
  })

  const slide = stick(version, {
    slide: {
      bones: {
        toe: {
          translatex: [{ value: 5 }, { time: 1, value: 15 }],
          translatey: [{ curve: 'stepped' }, { time: 0.5, value: 4 }],
        },
        root: { translate: [{}, { time: 1, x: 7 }] },
      },
    },
  })

  it("is in the skeleton's space with y down, for a bone under a turned and scaled parent", () => {
    const scene = stage(slide, { initial: 'slide' }, { rootMotion: 'toe' })
    const [x, y] = travel(scene, 3, 0.25, ['x', 'y'])
    expect(x).toBeCloseTo(-8, 4)
    expect(y).toBeCloseTo(-15, 4)
    // What is left is the bone's starting place, and the root's own movement.
    expect(scene.place('toe').worldX).toBeCloseTo(5.25, 4)
    expect(scene.place('toe').worldY).toBeCloseTo(10, 4)
  })

  it('leaves an axis in the pose when the state does not hand it over', () => {
    const states = { flat: { extends: 'slide', rootMotion: ['x'] } }
    const scene = stage(slide, { initial: 'flat', states }, { rootMotion: 'toe' })
    expect(travel(scene, 3, 0.25)[0]).toBeCloseTo(-8, 4)
    expect(scene.place('toe').worldY).toBeCloseTo(25, 4)
  })

  it("takes the place of the root bone's movement when the game writes the curve itself", () => {
    const curves = {
      x: [
        [0, 0],
        [1, 100],
      ],
    }
    const scene = stage(slide, { initial: 'far', states: { far: { extends: 'slide', curves, rootMotion: ['x'] } } })
    expect(travel(scene, 1, 0.25)[0]).toBeCloseTo(25, 6)
    expect(scene.place('root').worldX).toBeCloseTo(0, 6)
  })
})
