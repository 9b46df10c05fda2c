import { deflateSync } from 'node:zlib'
import { parseAseprite } from 'bitecs-animation/aseprite'
import { textureSheet } from 'bitecs-animation/pixi'
import { parseSheet } from 'bitecs-animation/sheets'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectError } from '../sheets/support.js'
import * as ase from './write-document.js'

const { BLUE, CLEAR, FLIP, GREEN, RED, cel, layer, link, pixelsOf, writeDocument } = ase
const DOT = { width: 1, height: 1 }
const draw = (chunks, header = DOT, options) => pixelsOf(parseAseprite(writeDocument([chunks], header), options))

describe('pixels', () => {
  test('raw, compressed and linked cels are trimmed, cut at the canvas and merged', () => {
    const frames = [
      [layer('a'), cel(0, [[BLUE, CLEAR, RED]], { x: -1, y: 1 })],
      [link(0, 0, { x: -1, y: 1 })],
      [cel(0, [[RED]], { raw: true, x: 3, y: 3 })],
      [],
    ]
    const sheet = parseAseprite(writeDocument(frames), { file: 'art/imp.aseprite' })
    expect(sheet.frames.map(({ trim }) => Object.values(trim).join(' '))).toEqual([
      '1 1 1 1',
      '1 1 1 1',
      '3 3 1 1',
      '0 0 1 1',
    ])
    expect(new Set(sheet.frames.map(({ rect }) => `${rect.x} ${rect.y}`)).size).toBe(2)
    expect([pixelsOf(sheet, 1)[5], pixelsOf(sheet, 2)[15], pixelsOf(sheet, 3)[0]]).toEqual([RED, RED, CLEAR])
    expect(sheet.states).toEqual({ imp: { frames: [0, 1, 2, 3], durations: [0.1, 0.1, 0.1, 0.1] } })
  })

  test('grey has alpha, and indexed colour a clear index except on the background', () => {
    expect(draw([layer('a'), cel(0, [[[9, 200]]])], { ...DOT, depth: 16 })).toEqual([[9, 9, 9, 200]])
    const indexed = (flags) => [ase.palette([RED, GREEN]), layer('a', { flags }), cel(0, [[[0], [1]]])]
    expect(draw(indexed(1), { width: 2, height: 1, depth: 8 })).toEqual([CLEAR, GREEN])
    expect(draw(indexed(9), { width: 2, height: 1, depth: 8 })).toEqual([RED, GREEN])
  })

  test('the opacities of layer and cel multiply, and hidden groups and reference layers are left out', () => {
    const layers = [
      layer('a', { opacity: 128 }),
      layer('g', { type: 1, flags: 0 }),
      layer('b', { level: 1 }),
      layer('r', { flags: 65 }),
    ]
    const cels = [cel(0, [[RED]], { opacity: 128 }), cel(2, [[BLUE]]), cel(3, [[GREEN]])]
    expect(draw([...layers, ...cels])).toEqual([[255, 0, 0, 64]])
  })

  test("a group's opacity applies to it as one picture, in documents that say so", () => {
    const chunks = [layer('g', { type: 1, opacity: 128 }), layer('a', { level: 1 }), layer('b', { level: 1 })]
    chunks.push(cel(1, [[RED]]), cel(2, [[BLUE]]))
    expect(draw(chunks, { ...DOT, flags: 3 })).toEqual([[0, 0, 255, 128]])
    expect(draw(chunks)).toEqual([BLUE])
  })

  test.each([
    [1, 0, BLUE],
    [2, 0, RED],
    [0, -1, GREEN],
  ])('z-indices of %i on the lowest cel and %i on the highest', (low, high, top) => {
    const cels = [cel(0, [[RED]], { z: low }), cel(1, [[GREEN]]), cel(2, [[BLUE]], { z: high })]
    expect(draw([layer('a'), layer('b'), layer('c'), ...cels])).toEqual([top])
  })

  // Worked out from the formulas of the W3C's Compositing and Blending, for 200, 100, 50 beneath 60, 120, 240.
  test.each([
    ['multiply', 1, [47, 47, 47]],
    ['screen', 2, [213, 173, 243]],
    ['overlay', 3, [171, 94, 94]],
    ['darken', 4, [60, 100, 50]],
    ['lighten', 5, [200, 120, 240]],
    ['colour dodge', 6, [255, 189, 255]],
    ['colour burn', 7, [21, 0, 37]],
    ['hard light', 8, [94, 94, 231]],
    ['soft light', 9, [177, 96, 106]],
    ['difference', 10, [140, 20, 190]],
    ['exclusion', 11, [166, 126, 196]],
    ['hue', 12, [78, 128, 228]],
    ['saturation', 13, [215, 95, 35]],
    ['colour', 14, [69, 129, 249]],
    ['luminosity', 15, [190, 90, 40]],
    ['addition', 16, [255, 220, 255]],
    ['subtract', 17, [140, 0, 0]],
    ['divide', 18, [255, 213, 53]],
  ])('the blend mode %s', (_, mode, colour) => {
    const cels = [cel(0, [[[200, 100, 50, 255]]]), cel(1, [[[60, 120, 240, 255], BLUE]])]
    const pixels = draw([layer('a'), layer('b', { mode }), ...cels], { width: 2, height: 1 })
    expect(pixels).toEqual([[...colour, 255], BLUE])
  })

  test('tiles are flipped across, down and diagonally', () => {
    const tiles = [Array(4).fill(RED), [RED, GREEN, BLUE, CLEAR]]
    const row = [1, 1 | FLIP.x, 1 | FLIP.y, 1 | FLIP.diagonal, 1 | FLIP.diagonal | FLIP.x, 0]
    const pixels = draw([ase.tileset(2, tiles), layer('a', { type: 2 }), ase.tilemap(0, row)], { width: 12, height: 1 })
    expect(pixels).toEqual([RED, GREEN, GREEN, RED, BLUE, CLEAR, RED, BLUE, BLUE, RED, CLEAR, CLEAR])
  })

  test('frames that do not fit one page go on to another', () => {
    const corners = (i) => [cel(0, [[[i, 0, 0, 255]]]), cel(1, [[RED]], { x: 4095, y: 2047 })]
    const frames = [[layer('a'), layer('b'), ...corners(1)], corners(2)]
    const { pages } = parseAseprite(writeDocument(frames, { width: 4096, height: 2048 }))
    expect(pages.map(({ size, pixels }) => [size.height, pixels[0]]).flat()).toEqual([2048, 1, 2048, 2])
  })
})

const HERO = writeDocument(
  [
    [
      ...[layer('body'), layer('gear', { type: 1 }), layer('hat', { level: 1 })],
      ...[layer('crown', { level: 1, flags: 0 }), layer('hit')],
      ase.tags(['jab', 0, 1, 0, 1], ['sway', 0, 2, 3]),
      ase.userData('of a tag'),
      ase.slice('feet', [0, 1, 2, 2, 2, 1, 2]),
      ...[cel(0, [[RED]]), cel(2, [[GREEN]], { x: 1 }), cel(3, [[BLUE]], { x: 1 })],
    ],
    [cel(0, [[RED, RED]]), ase.userData('step'), cel(4, [[CLEAR, BLUE, BLUE]], { x: 2, y: 1 })],
    [link(0, 1)],
  ],
  { durations: [50, 120, 30] },
)

describe('meaning', () => {
  test('tags, slices and user data are read as in an export', () => {
    const { states, frames, warnings } = parseAseprite(HERO)
    const step = (at) => ({ name: 'step', at })
    expect(states).toEqual({
      jab: { frames: [0, 1], durations: [0.05, 0.12], wrap: 'hold', events: [step('1f')] },
      sway: { frames: [2, 1, 0], durations: [0.03, 0.12, 0.05], wrap: 'pingpong', events: [step('0f'), step('1f')] },
    })
    expect(frames[2]).toMatchObject({
      anchor: { x: 0.5, y: 1 },
      hitboxes: { feet: { x: 1, y: 2, width: 2, height: 2 } },
    })
    expect(warnings).toEqual([])
  })

  test('layers are chosen by name, group or path, and hidden ones only by their own', () => {
    const top = (layers) => pixelsOf(parseAseprite(HERO, { layers })).slice(0, 2)
    expect(top(['gear'])).toEqual([CLEAR, GREEN])
    expect(top(['body', 'gear/crown'])).toEqual([RED, BLUE])
    expectError(() => top(['crwn']), /options.layers: no layer "crwn"; did you mean "crown"/, 'unknown-name')
  })

  test('skins are drawn apart, and have textures by the same frames, with the same anchors', () => {
    const sheet = textureSheet(parseAseprite(HERO, { skins: ['hat', 'crown'] }))
    expect(sheet.skins).toEqual({ hat: [3, 4, 5], crown: [6, 7, 8] })
    expect([0, 3, 6].flatMap((i) => pixelsOf(sheet, i).slice(0, 2))).toEqual([RED, CLEAR, CLEAR, GREEN, CLEAR, BLUE])
    expect(sheet.skinTextures.crown[0]).toBe(sheet.textures[6])
    expect(sheet.textures[6].defaultAnchor).toEqual({ x: 0.5, y: 1 })
  })

  test('a layer gives a hitbox and a point, even off the canvas, and is not drawn', () => {
    const sheet = parseAseprite(HERO, { hitboxes: ['hit'], points: ['crown'] })
    expect(sheet.frames.map(({ hitboxes }) => hitboxes.hit)).toEqual([
      undefined,
      { x: 3, y: 1, width: 2, height: 1 },
      undefined,
    ])
    expect([sheet.frames[1].points.hit, sheet.frames[0].points.crown]).toEqual([
      { x: 4, y: 1.5 },
      { x: 1.5, y: 0.5 },
    ])
    expect([pixelsOf(sheet, 1)[7], pixelsOf(parseAseprite(HERO), 1)[7]]).toEqual([CLEAR, BLUE])
  })
})

describe('bad input', () => {
  const one = (...chunks) => writeDocument([[layer('a'), ...chunks]])
  const spoilt = deflateSync(Buffer.from(RED), { level: 0 }).fill(7, 8, 9)

  test.each([
    [Buffer.from('{"frames":[]}'), /this is no Aseprite document/],
    ['hero.aseprite', /expected the bytes of an Aseprite document/],
    [one(cel(3, [[RED]])), /frame 0: a cel is on layer 3/],
    [one(link(0, 5)), /frame 0, layer "a": it is linked to frame 5/],
    [one(cel(0, [[RED]], { size: [2, 2] })), /frame 0, layer "a": .*fewer than its size needs/],
    [one(cel(0, [[RED]], { packed: deflateSync(Buffer.alloc(2 ** 25)) })), /more than its size allows/],
    [one(cel(0, [[RED]], { packed: spoilt })), /wrong checksum/],
    [one(layer('b', { mode: 40 })), /"b" has the unknown blend mode 40/],
    [one(layer('b', { type: 2 }), ase.tilemap(1, [1])), /its tileset is not in this file/],
  ])('%# names the file, the place and the cause', (bytes, message) => {
    expectError(() => parseAseprite(bytes, { file: 'a.ase' }), new RegExp(`^a.ase: .*${message.source}`))
  })

  test('parseSheet says where a document is read', () => {
    expectError(() => parseSheet(HERO), /parseAseprite/)
  })

  test('cut off anywhere, a document is refused as such', () => {
    for (let end = 6; end < HERO.length; end++) expectError(() => parseAseprite(HERO.subarray(0, end)), /cut off/)
  })

  test('too many pixels are refused before any are inflated', () => {
    const huge = { width: 4096, height: 4096 }
    const claim = (side) => cel(0, [[RED]], { size: [side, side] })
    const many = Array.from({ length: 20 }, (_, i) => [layer('t', { type: 2 }), ase.tilemap(i, [1])])
    const tiled = [ase.tileset(4096, [[]]), ...many.flat()]
    for (const [bytes, limit] of [
      [one(claim(65535)), '67108864 pixels in a document'],
      [
        writeDocument([[layer('a'), claim(4096)], ...Array(4).fill([link(0, 0)])], huge),
        '67108864 pixels in a document',
      ],
      [writeDocument([tiled], huge), '268435456 pixels drawn'],
    ]) {
      expectError(() => parseAseprite(bytes), new RegExp(`over the limit of ${limit}`), 'limit-exceeded')
    }
  })

  test('any damage gives a sheet or an AnimationError', () => {
    const tiles = [ase.palette([RED, GREEN]), ase.tileset(1, [[0], [1]]), layer('hat', { type: 2, mode: 13 })]
    const documents = [HERO, writeDocument([[...tiles, ase.tilemap(0, [1, 0])]], { depth: 8, flags: 3 })]
    const edits = fc.array(fc.tuple(fc.nat(1000), fc.oneof(fc.nat(4), fc.nat(255))), { minLength: 1, maxLength: 4 })
    const options = fc.constantFrom({}, { skins: ['hat'] }, { hitboxes: ['hat'] })
    const property = fc.property(fc.constantFrom(...documents), edits, options, (document, changes, given) => {
      const bytes = Buffer.from(document)
      for (const [at, value] of changes) bytes[at % bytes.length] = value
      let sheet
      try {
        sheet = parseAseprite(bytes, given)
      } catch (error) {
        return void expect(error.name, error.stack).toBe('AnimationError')
      }
      for (const { rect, page } of sheet.frames) {
        const { size, pixels } = sheet.pages[page]
        expect(rect.x + rect.width <= size.width && pixels.length >= (rect.y + rect.height) * size.width * 4).toBe(true)
      }
    })
    fc.assert(property, { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) })
  })
})
