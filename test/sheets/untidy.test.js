// Files as real tools write them, which are not quite as their formats are described.
import { gatherDirections, parseSheet } from 'bitecs-animation/sheets'
import { describe, expect, test } from 'vitest'
import { aseprite, clips, expectError, frame, packed, savedForms, tag } from './support.js'

const sized = (name, sizes) => ({
  frames: sizes.map(([w, h], i) => ({ filename: `${name}_${i + 1}.png`, frame: { x: 99 * i, y: 0, w, h } })),
})

test.each(
  [';', ',', '|', '~', '+', '@', '__', ' - ', ''].flatMap((gap) => [`mole${gap}L${gap}N`, `mole${gap}N${gap || '.'}L`]),
)('split layers named %s are told apart', (format) => {
  const names = ['fur', 'hat'].flatMap((layer) => [0, 1, 2].map((i) => format.replace('L', layer).replace('N', i)))
  const sheet = parseSheet(
    aseprite(names, [tag('dig', 0, 2), tag('peek', 0, 0)], { layers: [{ name: 'fur' }, { name: 'hat' }] }),
  )
  expect(clips(sheet)).toEqual({ 'dig (fur)': [0, 1, 2], 'dig (hat)': [3, 4, 5], 'peek (fur)': [0], 'peek (hat)': [3] })
})

test('a raw < or & in a name of XML is itself', () => {
  const xml = `<TextureAtlas><SubTexture name="<a> & b&amp;0000" x="0" y="0" width="8" height="8"/></TextureAtlas>`
  expect(clips(parseSheet(xml))).toEqual({ '<a> & b&': [0] })
})

test('a stated size that is too small gets a warning, and is dropped', () => {
  const { pages, warnings } = parseSheet(packed(['a', 'b'], { meta: { size: { w: 12, h: 8 } } }))
  expect([pages, warnings]).toEqual([[{}], ['frame "b": it lies outside the stated size, 12×8, which is ignored']])
})

test('an end marker is no frame', () => {
  expect(clips(parseSheet({ frames: [frame('a0'), frame('a1'), { EOL: 'true' }] }))).toEqual({ a: [0, 1] })
  expect(clips(parseSheet({ frames: { a0: frame(), EOL: 'true' } }))).toEqual({ a: [0] })
  expectError(() => parseSheet({ frames: [frame('a0'), { filename: 'a1' }] }), /frames\[1\].frame: expected an object/)
})

test.each([
  [
    [
      [20, 36],
      [22, 24],
      [26, 12],
    ],
  ],
  [
    [
      [3, 3],
      [14, 12],
      [40, 38],
    ],
  ],
])('frames that change their size by degrees are a clip as well as stills', (sizes) => {
  expect(clips(parseSheet(sized('fall', sizes)))).toEqual({ fall: [0, 1, 2], fall_1: [0], fall_2: [1], fall_3: [2] })
})

test("Adobe Animate's four digits are told from a name's own in JSON too", () => {
  const sheet = parseSheet(packed(['jab10000', 'jab10001', 'jab20000', 'jab20001']))
  expect(clips(sheet)).toEqual({ jab1: [0, 1], jab2: [2, 3], jab: [0, 1, 2, 3] })
})

test('a numbered frame that is alone is itself, and takes no name from another', () => {
  const sheet = parseSheet(packed(['lamp.png', 'lamp2.png', 'drone2.png', 'orb_7.png']))
  const own = { lamp: [0], lamp2: [1], drone2: [2], orb_7: [3] }
  expect([clips(sheet), sheet.warnings]).toEqual([{ ...own, lamp_2: [0], drone: [2], orb: [3] }, []])
})

test('names that differ in case or separator make one set, unless they are two', () => {
  const gather = (...names) => gatherDirections(parseSheet(packed(names)).states)
  const mixed = gather('Crab WALK left_0', 'crab_walk right_0')
  expect(mixed['Crab WALK'].directions).toEqual({ left: 'Crab WALK left', right: 'crab_walk right' })
  expect(mixed.crab_walk).toEqual(mixed['Crab WALK'])
  const two = gather('A left', 'a left')
  expect([two.A.directions.left, two.a.directions.left]).toEqual(['A left', 'a left'])
})

test.each([
  [{ anims: [{ key: 'glide', frames: [] }] }, /Phaser animations.*instead/],
  [{ images: ['a.png'], frames: { width: 8, height: 8 }, animations: { glide: [0, 1] } }, /EaselJS.*instead/],
  [{ images: ['a.png'], frames: [[0, 0, 8, 8]] }, /EaselJS/],
  ['[gd_resource type="SpriteFrames" format=3]\n', /Godot.*instead/],
  [{ tilewidth: 8, tiles: [] }, /Tiled.*instead/],
  ['<?xml version="1.0"?><tileset name="a"/>', /Tiled/],
  ['<?xml version="1.0"?><!DOCTYPE plist PUBLIC "a" "b"><plist><dict/></plist>', /plist.*instead/],
  [Buffer.from('bplist00\xd4\x01', 'latin1'), /plist/],
  [{ modelVersion: 2, piskel: {} }, /Piskel.*instead/],
  [{ pixelorama_version: 'v1', frames: [{ cels: [] }] }, /Pixelorama.*instead/],
  [Buffer.from('PK\x03\x04\xff', 'latin1'), /Pixelorama/],
])('another format, %#, is named with what to export', (input, message) => {
  expectError(() => parseSheet(input), message)
})

describe('libGDX atlases', () => {
  const OLD = `
moth.png
size: 32,16
format: RGBA8888
filter: Nearest,Nearest
repeat: none
glide
  rotate: true
  xy: 1, 2
  size: 5, 9
  orig: 16, 16
  offset: 4, 1
  index: 10

moth 2.png
size: 8,8
filter: Nearest,Nearest
glide
  rotate: false
  xy: 0, 0
  size: 16, 0
  orig: 16, 16
  offset: 0, 0
  index: 9
`
  const NEW = `moth.png\nsize:32,16\nglide\nbounds:1,2,5,9\noffsets:4,1,16,16\nrotate:90\nindex:10\n
moth 2.png\nsize:8,8\nglide\nindex:9\nbounds:0,0,16,0\noffsets:0,0,16,16\n`

  test.each([OLD, NEW])('either layout gives pages, turned frames and offsets from the bottom', (text) => {
    const sheet = parseSheet(text)
    expect(sheet.pages.map(({ image }) => image)).toEqual(['moth.png', 'moth 2.png'])
    expect(clips(sheet)).toEqual({ glide: [1, 0] })
    expect(sheet.frames[0]).toEqual({
      ...{
        name: 'glide_10',
        page: 0,
        rect: { x: 1, y: 2, width: 9, height: 5 },
        rotated: true,
        counterclockwise: true,
      },
      ...{ trim: { x: 4, y: 6, width: 5, height: 9 }, size: { width: 16, height: 16 } },
    })
    for (const saved of Object.values(savedForms(text))) expect(parseSheet(saved)).toEqual(sheet)
  })

  test('a fault has its line', () => {
    expectError(() => parseSheet('a.png\nwing\nbounds: 0,0,8'), /line 2: "wing".bounds: expected 4 numbers/)
    expectError(() => parseSheet('a.png\nwing\nxy: 0,0'), /line 2: the region "wing" has no bounds/)
  })
})
