import { gatherDirections, parseSheet } from 'bitecs-animation/sheets'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { aseprite, expectError, fixture, frame, packed, savedForms, tag } from './support.js'

const FILES = ['imp.json', 'moth.json', 'moth.xml']

describe.each(FILES)('%s as people save it', (name) => {
  const text = String(fixture(name))
  const clean = parseSheet(text)

  test.each(Object.entries(savedForms(text)))('%s', (_, input) => {
    expect(parseSheet(input)).toEqual(clean)
  })

  test('cut off anywhere, it is refused as such', () => {
    for (let end = text.indexOf(name.endsWith('xml') ? 'imagePath' : '"'); end < text.trimEnd().length; end++) {
      expectError(() => parseSheet(text.slice(0, end), { file: name }), new RegExp(`^${name}: line \\d+: .*cut off`))
    }
  })
})

test.each(FILES.slice(0, 2))('%s with numbers as strings and unknown fields reads the same', (name) => {
  const loosened = JSON.parse(fixture(name), (key, value) => {
    if (typeof value === 'number' || typeof value === 'boolean') return ` ${value}`
    return value.constructor === Object && key !== 'frames' ? { ...value, note: [{}] } : value
  })
  expect(parseSheet(loosened)).toEqual(parseSheet(fixture(name)))
})

test.each([
  ['', /the file is empty/],
  ['<!DOCTYPE html><title>404 Not Found</title>', /line 1: this is an HTML page \("404 Not Found"\)/],
  ['Not Found', /expected the content of a JSON file, found "Not Found"/],
  [Buffer.from('\x89PNG\r\n', 'latin1'), /this is an image/],
  [Buffer.from([9, 9, 0, 0, 0xe0, 0xa5]), /this is an Aseprite document/],
  [Buffer.from('{\n"frames": {"é": 1}}', 'latin1'), /line 2: the text is not valid utf-8/],
  ['{\n"frames": {},\n}', /line 3: not valid JSON/],
  ['{\n  "frames": [],\n  "scale": NaN,\n  "more": "and more"\n}', /line 3: not valid JSON/],
  ['<TextureAtlas>\n<SubTexture x=1/></TextureAtlas>', /line 2: not valid XML/],
  ['<plist/>', /expected a TextureAtlas element, found "plist"/],
  [
    '<TextureAtlas><SubTexture name="a" x="1,5"/></TextureAtlas>',
    /SubTexture\["a"\].x: expected a number, found "1,5"/,
  ],
  [{ bones: [] }, /frames: expected the frames of a sprite sheet, found nothing/],
  [{ frames: [] }, /the sheet has no frames/],
  [{ frames: { a: { frame: { x: '', y: 0, w: 1, h: 1 } } } }, /frames\["a"\].frame.x: expected a number, found ""/],
  [{ frames: [frame('a', -1)] }, /frame "a": .*lies outside the image/],
  [{ frames: [frame('a', 0, { duration: 0 })] }, /has a duration of 0/],
  [null, /expected the text, bytes or JSON object of a sprite sheet, found null/],
])('bad input %# gets the file, the place and the cause', (input, message) => {
  expectError(() => parseSheet(input, { file: 'a.json' }), new RegExp(`^a.json: .*${message.source}`))
})

test('a fault says which of several files it is in, and is listed in problems', () => {
  const problems = [{ path: 'frames', message: 'the sheet has no frames' }]
  expect(() => parseSheet([aseprite(1), { frames: [] }])).toThrow(
    expect.objectContaining({ message: 'file 2: frames: the sheet has no frames', problems }),
  )
})

describe('limits', () => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i))
  const slice = { name: 'box', keys: [] }

  test.each([
    ['67108864 bytes in a file', () => new Uint8Array(2 ** 26 + 1)],
    ['64 levels of nesting', () => '['.repeat(1e6)],
    ['64 levels of nesting', () => '<a b="/>">'.repeat(1e5)],
    ['2000000 objects', () => `[${Array(50).fill(`[${Array(50_000).fill('{}')}]`)}]`],
    ['100000 frames', () => `{"frames":[${'{},'.repeat(100_001)}`],
    ['1024 characters in a name', () => packed(['a'.repeat(1025)])],
    ['256 pages', () => many(257, () => aseprite(1))],
    ['100000 frames', () => ({ frames: Array(100_001) })],
    ['100000 frames', () => `<TextureAtlas>${'<SubTexture/>'.repeat(100_001)}`],
    ['100000 frames', () => aseprite(3, [tag('a', 0, 2, { direction: 'pingpong', repeat: '999999999' })])],
    ['65000 states', () => aseprite(1, Array(65_001).fill(tag('a', 0, 0)))],
    ['2000000 frames and markers', () => aseprite(2000, Array(2000).fill(tag('a', 0, 1999)))],
    ['2000000 hitboxes', () => aseprite(2000, [], { slices: Array(2000).fill(slice) })],
  ])('over %s is refused', (limit, make) => {
    expectError(() => parseSheet(make()), new RegExp(`over the limit of ${limit}`), 'limit-exceeded')
  })

  test('20,000 frames are read', () => {
    const tags = many(2000, (i) => tag(`clip ${i}`, i * 10, i * 10 + 9))
    const { states } = parseSheet(JSON.stringify(aseprite(20_000, tags)))
    expect(states['clip 1999'].frames).toEqual(many(10, (i) => 19_990 + i))
  })
})

describe('fuzzing', () => {
  const RUNS = { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) }

  function expectSheetOrError(input) {
    let sheet
    try {
      sheet = parseSheet(input)
      gatherDirections(sheet.states)
    } catch (error) {
      expect(error.name, error.stack).toBe('AnimationError')
      return
    }
    // NaN, infinities and holes do not survive JSON.
    expect(JSON.parse(JSON.stringify(sheet))).toEqual(sheet)
    for (const { frames } of Object.values(sheet.states)) {
      expect(frames.length > 0 && frames.every((i) => sheet.pages[sheet.frames[i].page])).toBe(true)
    }
  }

  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.integer({ min: -2, max: 5 }),
    fc.constantFrom(undefined, 1e308, 5e-324, '1e999', '__proto__', 'a (b) #c 1', '歩く 1', '#', { toString: 1 }),
  )

  function places(value) {
    return value instanceof Object ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])]) : []
  }

  test('any values in a JSON sheet give a sheet or an AnimationError', () => {
    const phaser = JSON.stringify({ textures: [{ frames: [frame('a1'), frame('a2')] }], animations: { a: ['a1'] } })
    const layered = JSON.stringify(
      aseprite(['i (a) #b 0', 'i (a) #b 1', 'i (c) #b 0'], [tag('b', 0, 1), tag('d', 1, 1)]),
    )
    const texts = fc.constantFrom(String(fixture('imp.json')), String(fixture('moth.json')), phaser, layered)
    const property = fc.property(texts, fc.array(fc.tuple(fc.nat(), odd), { maxLength: 3 }), (text, edits) => {
      const json = JSON.parse(text)
      const all = places(json)
      for (const [at, value] of edits) all[at % all.length][0][all[at % all.length][1]] = value
      expectSheetOrError(json)
      expectSheetOrError(JSON.stringify(json))
    })
    fc.assert(property, RUNS)
  })

  test('any damage to the bytes gives a sheet or an AnimationError', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(20), fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.string().map(Buffer.from)))
    const property = fc.property(fc.constantFrom(...FILES), fc.array(edit, { maxLength: 3 }), (name, edits) => {
      let bytes = fixture(name)
      for (const [at, cut, put] of edits) {
        const start = at % bytes.length
        bytes = Buffer.concat([bytes.subarray(0, start), put, bytes.subarray(start + cut)])
      }
      expectSheetOrError(bytes)
    })
    fc.assert(property, RUNS)
  })

  test('any names and tags give a sheet or an AnimationError', () => {
    const word = fc.constantFrom('a', 'up', 'left', ' (', ')', ' #', ' ', '_', '0', '1', '2', '.aseprite')
    const name = fc.array(word, { maxLength: 6 }).map((words) => words.join(''))
    const tags = fc.array(fc.tuple(name, fc.nat(3), fc.nat(3)).map(([n, from, more]) => tag(n, from, from + more)))
    const property = fc.property(fc.array(name), tags, fc.array(name), (names, frameTags, layers) => {
      expectSheetOrError(aseprite(names, frameTags, { layers: layers.map((each) => ({ name: each })) }))
      expectSheetOrError(packed(names))
    })
    fc.assert(property, RUNS)
  })

  test('anything at all gives a sheet or an AnimationError', () => {
    const anything = fc.anything({ withTypedArray: true, withNullPrototype: true, withSparseArray: true })
    fc.assert(fc.property(anything, expectSheetOrError), RUNS)
  })
})
