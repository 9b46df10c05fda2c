import { removeEntity, resetWorld } from 'bitecs'
import { disposeAnimation, play, setFacing, setupAnimation, stop, updateAnimation } from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { Rectangle, Sprite, Texture } from 'pixi.js'
import { describe, expect, it } from 'vitest'
import { createScene, createTextures, flat, Q, refusal, SIDES, TRIMMED } from './support.js'

function setup(definition, textures = createTextures(), options) {
  const scene = createScene(definition)
  const adapter = createSpriteAdapter(scene.world)
  const eid = scene.spawn()
  const sprite = new Sprite()
  adapter.attach(eid, sprite, textures, options)
  function step(dt) {
    updateAnimation(scene.world, dt)
    adapter.update()
  }
  return { ...scene, adapter, eid, sprite, textures, step, frame: (of = sprite) => textures.indexOf(of.texture) }
}

/** The left and right edge of what the sprite draws, in its parent. */
function span(sprite) {
  const { minX, maxX } = sprite.visualBounds
  return [minX, maxX].map((x) => sprite.toGlobal({ x, y: 0 }).x).sort((a, b) => a - b)
}

function expectSameTransform(sprite, options) {
  const expected = new Sprite(options).getGlobalTransform()
  for (const key of ['a', 'b', 'c', 'd', 'tx', 'ty'])
    expect(sprite.getGlobalTransform()[key]).toBeCloseTo(expected[key], 9)
}

describe('frames', () => {
  it('follow the pose', () => {
    const { step, frame } = setup()
    expect([0, 0.1, 0.05, 0.05, 0.2].map((dt) => (step(dt), frame()))).toEqual([0, 1, 1, 2, 0])
  })

  it('show as soon as a sprite is attached, in its own skin', () => {
    const { adapter, eid, step, frame } = setup()
    step(0.25)
    const [skin, second] = [createTextures(), new Sprite()]
    adapter.attach(eid, second, skin)
    expect(second.texture).toBe(skin[2])
    step(0.1)
    expect([frame(), skin.indexOf(second.texture)]).toEqual([3, 3])
  })

  it('reach the right sprites when onError moves one to another entity in the middle of an update', () => {
    const { world, adapter, spawn, step, textures, frame } = setup(
      { states: { other: { ...Q, frames: [4, 5] } } },
      createTextures(1),
    )
    const [second, third, sprite, skin] = [spawn(), spawn(), new Sprite(), [...textures, ...createTextures()]]
    play(world, third, 'other')
    adapter.attach(second, sprite, skin)
    setupAnimation(world, { onError: () => adapter.attach(third, sprite, skin) })
    step(0)
    step(0.1)
    expect([frame(), skin.indexOf(sprite.texture)]).toEqual([-1, 5])
  })

  it('catch up however many updates ran in between', () => {
    const { world, adapter, frame } = setup()
    for (const dt of [0.11, 0.11, 0.01, 0.01]) updateAnimation(world, dt)
    adapter.update()
    expect(frame()).toBe(2)
  })

  it('are written only when they change', () => {
    const { adapter, spawn, step, textures } = setup()
    let writes = 0
    class Counting extends Sprite {
      get texture() {
        return super.texture
      }
      set texture(texture) {
        writes++
        super.texture = texture
      }
    }
    adapter.attach(spawn(), new Counting(), textures)
    step(0)
    writes = 0
    for (let i = 0; i < 12; i++) step(1 / 60)
    expect(writes).toBe(2)
  })

  it("leave the sprite's own texture until one has shown, and for good without textures", () => {
    const { adapter, world, spawn, step, textures } = setup({ initial: undefined })
    const [eid, waiting, shadow] = [spawn(), new Sprite(Texture.WHITE), new Sprite(Texture.WHITE)]
    adapter.attach(eid, waiting, textures)
    adapter.attach(eid, shadow)
    step(0.1)
    expect(waiting.texture).toBe(Texture.WHITE)
    play(world, eid, 'q')
    step(0.1)
    expect(waiting.texture).toBe(textures[1])
    expect(shadow.texture).toBe(Texture.WHITE)
  })

  it('beyond the textures show nothing, and are reported once', () => {
    const { sprite, step, errors, frame } = setup({}, createTextures(2))
    for (let i = 0; i < 7; i++) step(0.1)
    expect(sprite.texture).toBe(Texture.EMPTY)
    expect(errors.map(({ message }) => message)).toEqual([
      'Entity 1 shows frame 2, which its list of 2 textures lacks.',
    ])
    step(0.1)
    expect(frame()).toBe(0)
  })

  it('of unlike sizes keep the scale that a width has set', () => {
    const textures = createTextures(4, (i) => ({ frame: new Rectangle(0, 0, 8 << i, 16) }))
    const { sprite, step } = setup({}, textures)
    sprite.width = 16
    step(0)
    step(0.1)
    expect([sprite.scale.x, sprite.width]).toEqual([2, 32])
    sprite.height = 48
    sprite.scale.x = 5
    step(0.1)
    expect([sprite.scale.x, sprite.scale.y]).toEqual([5, 3])
  })
})

describe('anchors and flips', () => {
  const anchored = () => createTextures(4, (i) => (i % 3 ? { defaultAnchor: { x: i / 4, y: 1 } } : {}))

  it("take each frame's anchor, and the sprite's own on frames without one", () => {
    const { sprite, step } = setup({}, anchored())
    sprite.anchor.set(0.1, 0.2)
    expect([0, 0.1, 0.1, 0.1].map((dt) => (step(dt), `${sprite.anchor.x} ${sprite.anchor.y}`))).toEqual([
      '0.1 0.2',
      '0.25 1',
      '0.5 1',
      '0.1 0.2',
    ])
  })

  it('leave the anchor alone on request', () => {
    const { sprite, step } = setup({}, anchored(), { updateAnchor: false })
    sprite.anchor.set(0.1)
    step(0.1)
    expect(sprite.anchor.x).toBe(0.1)
  })

  it("mirror about the anchor, trim included, and survive the game's writes to scale", () => {
    const { world, eid, sprite, step } = setup(
      { initial: 'sides', states: { sides: SIDES } },
      createTextures(4, () => TRIMMED),
    )
    step(0)
    expect(span(sprite)).toEqual([-12, -2])
    setFacing(world, eid, -1, 0)
    step(0)
    expect(span(sprite)).toEqual([2, 12])
    sprite.scale.set(2)
    expect(span(sprite)).toEqual([4, 24])
    setFacing(world, eid, 1, 0)
    step(0)
    expect(span(sprite)).toEqual([-24, -4])
  })
})

describe('channels', () => {
  const values = { x: 3, y: -4, rotation: 0.5, scaleX: 1.5, scaleY: 0.5, alpha: 0.5, tint: '#ff8000' }
  const curves = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, flat(value)]))
  const definition = { states: { q: { ...Q, curves } } }

  it("go on top of the game's values, which stay as the game wrote them", () => {
    const { sprite, step } = setup(definition)
    const own = { x: 100, y: 50, rotation: 1, alpha: 0.8, tint: 0x80ffff }
    Object.assign(sprite, own, { scale: 2 })
    for (let i = 0; i < 3; i++) step(0.1)
    expectSameTransform(sprite, { x: 103, y: 46, rotation: 1.5, scale: { x: 3, y: 1 } })
    expect([sprite.localAlpha, sprite.getGlobalTint()]).toEqual([0.4, 0x808000])
    expect({ x: sprite.x, y: sprite.y, rotation: sprite.rotation, alpha: sprite.alpha, tint: sprite.tint }).toEqual(own)
  })

  it('never build up when the game reads and writes back, before or after the update', () => {
    const { world, eid, sprite, step } = setup(definition)
    for (let i = 0; i < 4; i++) {
      sprite.x += 1
      step(0.1)
      sprite.x += 1
      sprite.alpha -= 0.125
    }
    sprite.tint = 'yellow'
    expect([sprite.toGlobal({ x: 0, y: 0 }).x, sprite.localAlpha, sprite.getGlobalTint()]).toEqual([11, 0.25, 0xff8000])
    stop(world, eid)
    step(0)
    expectSameTransform(sprite, { x: 8 })
    expect([sprite.localAlpha, sprite.getGlobalTint()]).toEqual([0.5, 0xffff00])
  })

  it.each(['pivot', 'origin'])("turn and scale about the sprite's %s", (point) => {
    const { sprite, step } = setup(definition)
    const own = { [point]: { x: 16, y: 30 }, skew: { x: 0.1, y: 0.2 } }
    Object.assign(sprite, own)
    step(0)
    expectSameTransform(sprite, { ...own, x: 3, y: -4, rotation: 0.5, scale: { x: 1.5, y: 0.5 } })
  })

  it('can be left out, and leave with the entity', () => {
    const { world, adapter, eid, sprite, step } = setup(definition)
    const shadow = new Sprite()
    adapter.attach(eid, shadow, undefined, { channels: false })
    step(0.1)
    removeEntity(world, eid)
    for (const each of [shadow, sprite]) {
      expectSameTransform(each, {})
      expect([each.localAlpha, each.getGlobalTint()]).toEqual([1, 0xffffff])
    }
  })

  it('still apply after the world has grown', () => {
    const { adapter, spawn, step, textures } = setup(definition)
    step(0)
    const sprite = new Sprite()
    adapter.attach(Array.from({ length: 500 }, () => spawn()).at(-1), sprite, textures)
    step(0.1)
    expect(sprite.getGlobalTransform().tx).toBe(3)
  })
})

describe('layers', () => {
  const swing = { frames: [4, 5, 6, 7], fps: 20, wrap: 'hold', layer: 'torso' }
  const definition = {
    initial: 'sides',
    layers: [{ name: 'legs' }, { name: 'torso' }],
    states: { swing, sides: SIDES },
  }

  it("give each sprite its own layer's frame and flip", () => {
    const { world, library, adapter, eid, sprite, textures, step, frame } = setup(definition)
    const [legs, torso] = [new Sprite(), new Sprite()]
    adapter.attach(eid, legs, textures, { layer: 'legs' })
    adapter.attach(eid, torso, textures, { layer: library.layers.torso })
    const frames = (dt) => (step(dt), [legs, torso, sprite].map((each) => frame(each)))
    expect(frames(0.1)).toEqual([1, -1, 1])
    play(world, eid, 'swing')
    setFacing(world, eid, -1, 0)
    expect([frames(0.05), frames(0.05), frames(0.1), frames(0.1)]).toEqual([
      [1, 5, 5],
      [2, 6, 6],
      [3, 7, 7],
      [0, 7, 7],
    ])
    expect([legs, torso].map((each) => each.getGlobalTransform().a)).toEqual([-1, 1])
  })

  it('take the only layer of a library as the whole pose', () => {
    const { step, frame } = setup({}, undefined, { layer: 'base' })
    expect([0.1, 0.1].map((dt) => (step(dt), frame()))).toEqual([1, 2])
  })
})

describe('letting go', () => {
  it('detaches one sprite or all', () => {
    const { adapter, eid, sprite, textures, step, frame } = setup()
    const others = [new Sprite(), new Sprite()]
    for (const other of others) adapter.attach(eid, other, textures)
    step(0.1)
    adapter.detach(eid, others[0])
    step(0.1)
    adapter.detach(eid)
    adapter.detach(eid)
    adapter.detach(9999)
    step(0.1)
    expect([sprite, ...others].map((each) => frame(each))).toEqual([2, 1, 2])
  })

  it('does not hand a sprite to the next entity with the same id', () => {
    const { world, eid, spawn, step, frame } = setup()
    step(0.2)
    removeEntity(world, eid)
    expect(spawn()).toBe(eid)
    step(0.1)
    expect(frame()).toBe(2)
  })

  it('moves a sprite that is attached again, also by another adapter', () => {
    const { world, spawn, sprite, step } = setup()
    step(0.2)
    const [other, skin] = [createSpriteAdapter(world), createTextures()]
    other.attach(spawn(), sprite, skin)
    updateAnimation(world, 0.1)
    other.update()
    step(0)
    expect(sprite.texture).toBe(skin[1])
  })

  it.each(['update', 'removal', 'destroy'])('drops a destroyed sprite at the next %s', (moment) => {
    const { world, adapter, eid, sprite, textures, step, errors, frame } = setup({
      states: { q: { ...Q, curves: { alpha: flat(0.5), x: flat(1) } } },
    })
    const other = new Sprite()
    adapter.attach(eid, other, textures)
    adapter.attach(eid, sprite, textures)
    step(0.1)
    sprite.destroy()
    if (moment === 'update') step(0.1)
    else if (moment === 'removal') removeEntity(world, eid)
    else adapter.destroy()
    expect([frame(other), sprite.texture, errors]).toEqual([moment === 'update' ? 2 : 1, null, []])
  })

  it('ends every adapter with the animation of its world', () => {
    const { world, adapter } = setup()
    const adapters = [adapter, createSpriteAdapter(world), createSpriteAdapter(world)]
    disposeAnimation(world)
    for (const each of adapters) expect(refusal(each.update)).toBe('destroyed: This sprite adapter was destroyed.')
    adapter.destroy()
  })

  it('does not draw from a world that was reset', () => {
    const { world, adapter } = setup()
    resetWorld(world)
    expect(refusal(adapter.update)).toMatch(/^not-set-up: The world was reset/)
    setupAnimation(world)
    expect(refusal(adapter.update)).toMatch(/^destroyed/)
  })
})

it('refuses bad input with its cause, and changes nothing', () => {
  const { adapter, eid, sprite, textures, step, frame } = setup()
  const dead = new Sprite()
  dead.destroy()
  expect(refusal(() => adapter.attach(77, sprite, textures))).toMatch(/^no-animator: Entity 77/)
  expect(refusal(() => adapter.attach(eid, dead, textures))).toMatch(
    /^invalid-argument: Expected a Sprite that has not/,
  )
  expect(refusal(() => adapter.attach(eid, textures, sprite))).toMatch(/Expected a Sprite .* found a list/)
  expect(refusal(() => adapter.attach(eid, sprite, { textures }))).toMatch(/Expected a list of textures/)
  expect(refusal(() => adapter.attach(eid, sprite, ['hero.png']))).toMatch(/Expected a Texture for frame 0/)
  expect(refusal(() => adapter.attach(eid, sprite, textures, { layer: 'bse' }))).toMatch(/did you mean "base"/)
  step(0.1)
  expect(frame()).toBe(1)
})
