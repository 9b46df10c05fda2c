import { defineLibrary, play, setFacing, stop, updateAnimation } from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import {
  Container,
  Graphics,
  Matrix,
  NineSliceSprite,
  Sprite,
  TilingSprite,
  updateRenderGroupTransforms,
} from 'pixi.js'
import { describe, expect, it } from 'vitest'
import { createScene, createTextures, flat, Q, refusal, SIDES } from './support.js'

const textures = createTextures()
const states = {
  sides: SIDES,
  hop: { ...Q, curves: { y: flat(-10), alpha: flat(0.5) } },
  gone: { curves: { scaleX: flat(0) } },
}

function setup(target, skin) {
  const { world, spawn } = createScene({ initial: 'sides', states })
  const adapter = createSpriteAdapter(world)
  const eid = spawn()
  adapter.attach(eid, target, skin)
  function step(dt = 0) {
    updateAnimation(world, dt)
    adapter.update()
  }
  const face = (x) => (setFacing(world, eid, x, 0), step())
  const act = (state) => (state ? play(world, eid, state) : stop(world, eid), step())
  return { world, adapter, eid, spawn, step, face, act }
}

/** The factor across, and the position, with which it is drawn. */
function drawn(target) {
  const { a, tx, ty } = target.getGlobalTransform()
  return [a, tx, ty].map((value) => Math.round(value * 1e6) / 1e6 + 0)
}

describe('reparentChild', () => {
  function setupParents() {
    const sprite = new Sprite({ x: 10, y: 20 })
    const to = new Container({ x: 100, scale: 2 })
    const stage = new Container({ isRenderGroup: true, children: [new Container({ y: 6, children: [sprite] }), to] })
    return {
      ...setup(sprite, textures),
      sprite,
      to,
      render: () => updateRenderGroupTransforms(stage.renderGroup, true),
    }
  }

  it.each([
    ['flipped', ({ face }) => face(-1), [-1, 10, 26]],
    ['in mid-hop', ({ act }) => act('hop'), [1, 10, 6]],
    ['scaled to nothing', ({ act }) => act('gone'), [0, 10, 26]],
  ])("keeps the pose of a sprite that is %s out of the game's values", (_, pose, posed) => {
    const scene = setupParents()
    const { sprite, to, render, act } = scene
    pose(scene)
    render()
    to.reparentChild(sprite)
    expect([sprite.x, sprite.y, sprite.scale.x, sprite.rotation + 0, drawn(sprite)]).toEqual([-45, 13, 0.5, 0, posed])
    act('q')
    expect(drawn(sprite)).toEqual([1, 10, 26])
  })

  it('does so when the pose has changed since it was drawn', () => {
    const { sprite, to, render, face } = setupParents()
    face(-1)
    render()
    face(1)
    to.reparentChild(sprite)
    expect(drawn(sprite)).toEqual([1, 10, 26])
  })

  it('leaves any other setFromMatrix alone', () => {
    const { sprite, face } = setupParents()
    face(-1)
    sprite.setFromMatrix(new Matrix(3, 0, 0, 3, 1, 2))
    expect([sprite.scale.x, drawn(sprite)]).toEqual([3, [-3, 1, 8]])
  })
})

describe("an updateLocalTransform of the sprite's own, such as a layout assigns", () => {
  function laidOut() {
    this.localTransform.set(1, 0, 0, 1, this.x + 300, this.y + 200)
  }

  it.each(['before', 'after'])('is kept under the pose when it comes %s the first flip, and outlasts it', (when) => {
    const sprite = new Sprite()
    if (when === 'before') sprite.updateLocalTransform = laidOut
    const { adapter, eid, face } = setup(sprite, textures)
    face(-1)
    if (when === 'after') sprite.updateLocalTransform = laidOut
    expect([drawn(sprite), drawn(sprite)]).toEqual(Array(2).fill([-1, 300, 200]))
    adapter.detach(eid)
    expect([drawn(sprite), sprite.updateLocalTransform]).toEqual([[1, 300, 200], laidOut])
  })

  it('may wrap the one that it finds', () => {
    const sprite = new Sprite()
    setup(sprite, textures).face(-1)
    const found = sprite.updateLocalTransform
    sprite.updateLocalTransform = function () {
      found.call(this)
      this.localTransform.tx += 5
    }
    expect([drawn(sprite), drawn(sprite)]).toEqual(Array(2).fill([-1, 5, 0]))
  })
})

describe('other kinds of container', () => {
  it.each([TilingSprite, NineSliceSprite])('$name shows the frames at its own size', (Kind) => {
    const target = new Kind({ texture: textures[7], width: 100, height: 50 })
    const { step, face } = setup(target, textures)
    step(0.1)
    face(-1)
    expect([textures.indexOf(target.texture), target.width, target.height]).toEqual([1, 100, 50])
    expect(target.getBounds()).toMatchObject({ minX: -100, maxX: 0, maxY: 50 })
  })

  it.each([Container, Graphics])('$name takes flips and channels, until it is destroyed', (Kind) => {
    const target = new Kind({ x: 7 })
    const { face, act } = setup(target)
    face(-1)
    expect(drawn(target)).toEqual([-1, 7, 0])
    act('hop')
    expect([drawn(target), target.alpha, target.localAlpha]).toEqual([[1, 7, -10], 1, 0.5])
    target.destroy()
    expect(refusal(() => act('q'))).toBeUndefined()
  })

  it.each([Container, Graphics])('$name is refused textures', (Kind) => {
    expect(refusal(() => setup(new Kind(), textures))).toMatch(
      'Expected no textures for a container that cannot show one',
    )
  })
})

it('leaves a sprite alone for a flash that its library has declared as its own', () => {
  const hit = { ...Q, curves: { flash: flat(1) } }
  const [own, known] = [{ flash: {} }, {}].map((channels) =>
    defineLibrary({ channels, initial: 'hit', states: { hit } }),
  )
  const { adapter, spawn, step } = setup(new Sprite())
  const sprites = [own, known].map((library) => {
    const sprite = new Sprite()
    adapter.attach(spawn(library), sprite, textures)
    return sprite
  })
  step(0.1)
  expect(
    sprites.map((sprite) => sprite.collectRenderablesSimple === Sprite.prototype.collectRenderablesSimple),
  ).toEqual([true, false])
})
