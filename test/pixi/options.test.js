import { defineLibrary, updateAnimation } from 'bitecs-animation'
import { createInspector } from 'bitecs-animation/inspector'
import { createCrowd, createSpriteAdapter, loadSheet, textureSheet } from 'bitecs-animation/pixi'
import { gatherDirections, parseDefinition, parseSheet } from 'bitecs-animation/sheets'
import { bakeSpine, createSpineAdapter, spineStates } from 'bitecs-animation/spine'
import { Sprite } from 'pixi.js'
import { expect, test } from 'vitest'
import { packed } from '../sheets/support.js'
import { fox } from '../spine/support.js'
import { createScene, createTextures, refusal } from './support.js'

const { world, spawn } = createScene()
const textures = createTextures()
const position = { x: [], y: [] }
const atlas = packed(['a0', 'a1'])
const sheet = parseSheet(atlas)
const { spine, data } = fox('4.2')
const app = { screen: {}, canvas: { getBoundingClientRect() {} } }

const CALLS = {
  createCrowd: (options) => createCrowd(world, { textures, position, ...options }),
  'sprites.attach': (options) => createSpriteAdapter(world).attach(spawn(), new Sprite(), textures, options),
  loadSheet: (options) => loadSheet(sheet, { images: [textures[0]], ...options }),
  textureSheet: (options) => textureSheet(sheet, [textures[0]], options),
  parseSheet: (options) => parseSheet(atlas, options),
  parseDefinition: (options) => parseDefinition('{}', options),
  gatherDirections: (options) => gatherDirections(sheet.states, options),
  spineStates: (options) => spineStates(data, options),
  'skeletons.attach': (options) => createSpineAdapter(world, spine).attach(spawn(), new spine.Skeleton(data), options),
  bakeSpine: (options) =>
    bakeSpine({ ...spine, Spine: class {} }, data, { renderer: { generateTexture() {} }, ...options }),
  "the inspector's scene": (options) =>
    createInspector(world, { container: { ownerDocument: {} }, scene: { app, position, ...options } }),
}

async function expectRefusal(call, options, message) {
  const attempt = async () => CALLS[call](options)
  await expect(attempt()).rejects.toMatchObject({ code: 'invalid-argument', message: expect.stringContaining(message) })
}

test.each([
  ['createCrowd', 'sortY', 'sortByY'],
  ['sprites.attach', 'channel', 'channels'],
  ['loadSheet', 'scalemode', 'scaleMode'],
  ['textureSheet', 'scalemode', 'scaleMode'],
  ['parseSheet', 'FPS', 'fps'],
  ['parseDefinition', 'state', 'states'],
  ['gatherDirections', 'sides', 'side'],
  ['spineStates', 'rootmotion', 'rootMotion'],
  ['skeletons.attach', 'ajust', 'adjust'],
  ['bakeSpine', 'animation', 'animations'],
  ["the inspector's scene", 'sheets', 'sheet'],
])('%s refuses the option %s, and suggests %s', (call, typo, meant) =>
  expectRefusal(call, { [typo]: true }, `Unknown option "${typo}"; did you mean "${meant}"?`),
)

test.each([
  ['loadSheet', { scaleMode: 'pixel' }, 'scaleMode: found "pixel", expected "nearest" or "linear"'],
  ['textureSheet', { scaleMode: 0 }, 'scaleMode: found 0'],
  ['loadSheet', { images: 'imp.png' }, 'images: found "imp.png", expected a list'],
  ['loadSheet', { onWarning: false }, 'onWarning: found false, expected a function'],
  ['loadSheet', { unevenClips: true }, 'this sheet is made already'],
  ['bakeSpine', { onProgress: 1 }, 'onProgress: found 1, expected a function'],
  ['parseSheet', null, 'options: found null, expected an object'],
  ['sprites.attach', 'legs', 'options: found "legs", expected an object'],
])('%s refuses %j', expectRefusal)

test('a refused attach leaves the sprite with the entity that it had', () => {
  const [first, second] = [spawn(), spawn(defineLibrary({ initial: 'q', states: { q: { frames: [7], fps: 1 } } }))]
  const sprites = createSpriteAdapter(world)
  const sprite = new Sprite()
  sprites.attach(first, sprite, textures)
  expect(refusal(() => sprites.attach(second, sprite, textures, { layers: 'base' }))).toMatch('Unknown option')
  updateAnimation(world, 0.15)
  sprites.update()
  expect(sprite.texture).toBe(textures[1])
})

test("a crowd's options are checked when it is made, and not on an update", () => {
  const options = { textures, position }
  const crowd = createCrowd(world, options)
  options.note = 'added later'
  expect(refusal(crowd.update)).toBeUndefined()
})
