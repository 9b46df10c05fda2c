import { getHitbox, parseSheet } from 'bitecs-animation/sheets'
import { describe, expect, test } from 'vitest'
import { aseprite, clips, expectError, fixture, frame, namedClips, tag } from './support.js'

const hashOf = ({ frames, meta }) =>
  `{"frames":{${frames.map((each) => `"${each.filename}":${JSON.stringify(each)}`)}},"meta":${JSON.stringify(meta)}}`
const numbered = (stem, ...numbers) => numbers.map((number) => `${stem} ${number}.aseprite`)

describe('frames', () => {
  test('a file gives its pages, frames and states', () => {
    const sheet = parseSheet(fixture('imp.json'))
    expect(sheet.pages).toEqual([{ image: 'art/бес 小鬼.png', size: { width: 32, height: 16 }, scale: 1 }])
    expect(sheet.states).toEqual({
      "coup d'épée": {
        frames: [0, 1, 2],
        durations: [0.12, 0.045, 1.25],
        wrap: 'hold',
        events: [{ name: 'hit', at: '1f' }],
      },
      歩く: { frames: [1, 0], durations: [0.045, 0.12], events: [{ name: 'hit', at: '0f' }] },
    })
    expect(sheet.warnings).toEqual([])
    expect(JSON.parse(JSON.stringify(sheet))).toStrictEqual(sheet)
  })

  test('inner padding is taken off, also from a blank frame of one pixel', () => {
    const [first, , blank] = parseSheet(fixture('imp.json')).frames
    expect(first).toMatchObject({
      rect: { x: 1, y: 1, width: 10, height: 12 },
      trim: { x: 4, y: 18, width: 10, height: 12 },
      size: { width: 32, height: 32 },
    })
    expect(blank.rect).toEqual({ x: 27, y: 1, width: 1, height: 1 })
  })

  test('a hash reads like an array', () => {
    const json = aseprite(3, [tag('a', 1, 2)])
    expect(parseSheet(hashOf(json))).toEqual(parseSheet(json))
  })

  test('keys that JavaScript reorders keep their order', () => {
    const names = Array.from({ length: 12 }, (_, i) => String(i).padStart(2, '0'))
    const sheet = parseSheet(hashOf(aseprite(names, [tag('a', 8, 11)])))
    expect(sheet.frames.map(({ name }) => name)).toEqual(names)
    expect(namedClips(sheet)).toEqual({ a: ['08', '09', '10', '11'] })
  })

  test('a hash that a formatter has sorted by name keeps its timeline', () => {
    const json = aseprite(12, [tag('a', 1, 2), tag('b', 9, 11)])
    json.frames.sort((a, b) => (a.filename < b.filename ? -1 : 1))
    expect(namedClips(parseSheet(hashOf(json)))).toEqual({ a: numbered('imp', 1, 2), b: numbered('imp', 9, 10, 11) })
  })

  test('a hash with one key twice is refused', () => {
    expectError(() => parseSheet(hashOf(aseprite(['walk', 'walk']))), /line 1: "walk" is in "frames" twice/)
  })

  test('frames without a duration play at the rate of the option, with a warning', () => {
    const sheet = parseSheet({ frames: [frame('0'), frame('1')], meta: { frameTags: [tag('a', 0, 1)] } }, { fps: 20 })
    expect(sheet.states.a.durations).toEqual([0.05, 0.05])
    expect(sheet.warnings).toEqual(['frame "0": frames without a duration play at 20 fps'])
  })
})

describe('tags', () => {
  test('without tags, all frames are one state, named after the title or else the image', () => {
    expect(clips(parseSheet(aseprite(numbered('old troll', 0, 1))))).toEqual({ 'old troll': [0, 1] })
    expect(clips(parseSheet(aseprite(['0', '1'])))).toEqual({ imp: [0, 1] })
    expect(clips(parseSheet(aseprite(['in', 'out'])))).toEqual({ imp: [0, 1] })
  })

  test('tags may overlap, nest and share a name', () => {
    const sheet = parseSheet(aseprite(4, [tag('a', 0, 3), tag('a', 1, 2), tag('a_2', 2, 3)]))
    expect(clips(sheet)).toEqual({ a: [0, 1, 2, 3], a_3: [1, 2], a_2: [2, 3] })
    expect(sheet.warnings).toEqual(['meta.frameTags[1]: the name "a" is taken, so this state is "a_3"'])
  })

  test('any string is a name', () => {
    const { states } = parseSheet(aseprite(2, [tag('__proto__', 0, 0), tag('constructor', 1, 1)]))
    expect(Object.keys(states)).toEqual(['__proto__', 'constructor'])
  })

  test.each([
    [tag('a', 4, 5), /meta.frameTags\[0\]: the tag "a" has frames 4 to 5, but the last frame is 2/],
    [tag('a', 2, 1), /meta.frameTags\[0\]: it ends at frame 1, before its start at 2/],
    [tag('a', 0.5, 1), /meta.frameTags\[0\].from: expected a whole number, found 0.5/],
    [tag('a', 0, 1, { direction: 'sideways' }), /direction: expected forward, .* found "sideways"/],
    [tag('a', 0, 1, { repeat: 'twice' }), /repeat: expected a number, found "twice"/],
  ])('a bad tag is refused: %j', (bad, message) => {
    expectError(() => parseSheet(aseprite(3, [bad])), message)
  })
})

describe('exports whose list is not the timeline', () => {
  test('split layers give a state for each tag and layer', () => {
    const names = [...numbered('imp (body)', 0, 1, 2), ...numbered('imp (hat (red))', 0, 1)]
    const sheet = parseSheet(aseprite(names, [tag('idle', 0, 1), tag('fall', 2, 2)]))
    expect(clips(sheet)).toEqual({ 'idle (body)': [0, 1], 'idle (hat (red))': [3, 4], 'fall (body)': [2] })
    expect(sheet.warnings).toEqual([expect.stringMatching(/"fall" .* has no frames on the layer "hat \(red\)"/)])
  })

  test('brackets in a title are no layer', () => {
    const sheet = parseSheet(aseprite(numbered('imp (1)', 0, 1), [tag('a', 0, 1)], { layers: [{ name: 'body' }] }))
    expect(clips(sheet)).toEqual({ a: [0, 1] })
  })

  test('nor are brackets in a tag', () => {
    expect(clips(parseSheet(aseprite(numbered('imp #hit (big)', 0, 1), [tag('hit (big)', 2, 3)])))).toEqual({
      'hit (big)': [0, 1],
    })
  })

  test('split tags are matched by name, where the ranges are in bounds and wrong', () => {
    const names = [...numbered('imp #all', 0, 1, 2), ...numbered('imp #end', 0, 1), 'imp #hit 2.aseprite']
    const sheet = parseSheet(aseprite(names, [tag('all', 1, 3), tag('end', 2, 3), tag('hit 2', 4, 4)]))
    expect(clips(sheet)).toEqual({ all: [0, 1, 2], end: [3, 4], 'hit 2': [5] })
    expect(sheet.warnings).toEqual([])
  })

  test('an export of one tag leaves the others out, with a warning', () => {
    const sheet = parseSheet(aseprite(numbered('imp #walk', 0, 1), [tag('idle', 0, 1), tag('walk', 2, 3)]))
    expect(clips(sheet)).toEqual({ walk: [0, 1] })
    expect(sheet.warnings).toEqual([expect.stringMatching(/"idle" .* has no frames in this export/)])
  })

  test('ignored empty frames do not shift later tags', () => {
    const sheet = parseSheet(aseprite(numbered('imp', 0, 2, 3, 4), [tag('a', 0, 2), tag('b', 3, 4)]))
    expect(clips(sheet)).toEqual({ a: [0, 1], b: [2, 3] })
    expect(sheet.warnings).toEqual([expect.stringMatching(/"a" \(frames 0 to 2\) has only 2 of its frames/)])
  })

  test('numbers from 1 are read so, with a warning', () => {
    const sheet = parseSheet(aseprite(['imp1', 'imp2', 'imp3'], [tag('a', 0, 0), tag('b', 1, 2)]))
    expect(clips(sheet)).toEqual({ a: [0], b: [1, 2] })
    expect(sheet.warnings).toEqual([expect.stringMatching(/numbers start at 1/)])
  })

  test('the tags of several files start again with each file', () => {
    const names = [...numbered('imp', 0, 1, 2), ...numbered('bat', 0, 1)]
    const sheet = parseSheet(aseprite(names, [tag('idle', 0, 0), tag('run', 1, 2), tag('fly', 0, 1)]))
    expect(clips(sheet)).toEqual({ idle: [0], run: [1, 2], fly: [3, 4] })
    expect(sheet.warnings).toEqual([])
  })

  test('several files with tags in the names, one of them untagged', () => {
    const names = ['puff_:0', 'puff_:1', 'imp_idle:0', 'imp_run:0', 'imp_run:1']
    const sheet = parseSheet(aseprite(names, [tag('imp_idle', 0, 0), tag('imp_run', 1, 2)]))
    expect(clips(sheet)).toEqual({ imp_idle: [2], imp_run: [3, 4], puff: [0, 1] })
  })

  test('a tag that could be from either of two files is refused', () => {
    const json = aseprite([...numbered('imp', 0, 1), ...numbered('bat', 0, 1)], [tag('fly', 0, 1)])
    expectError(() => parseSheet(json, { file: 'all.json' }), /^all.json: meta.frameTags: cannot tell .* "fly"/)
  })

  test('frames named after inner tags also belong to the outer one', () => {
    const sheet = parseSheet(aseprite(['cast_0', 'glow_0', 'glow_1', 'cast_3'], [tag('cast', 0, 3), tag('glow', 1, 2)]))
    expect(clips(sheet)).toEqual({ cast: [0, 1, 2, 3], glow: [1, 2] })
    expect(sheet.warnings).toEqual([])
  })
})

describe('cel data', () => {
  const layers = [
    { name: 'body', cels: [{ frame: 2, data: 'step' }] },
    { name: 'hat', cels: [{ frame: 1, color: '#ff0000ff' }] },
  ]

  test('a marker comes each time that an unrolled ping-pong shows its frame', () => {
    const { states } = parseSheet(aseprite(4, [tag('a', 1, 3, { direction: 'pingpong', repeat: '3' })], { layers }))
    expect(states.a.events.map(({ at }) => at)).toEqual(['1f', '3f', '5f'])
  })

  test('with split layers and tags, it stays with its layer and source frame', () => {
    const names = [...numbered('imp (body) #a', 0, 1), ...numbered('imp (hat) #a', 0, 1)]
    const { states } = parseSheet(aseprite(names, [tag('a', 1, 2)], { layers }))
    expect(states['a (body)'].events).toEqual([{ name: 'step', at: '1f' }])
    expect(states['a (hat)'].events).toBeUndefined()
  })

  test('with several source files it is left out, with a warning', () => {
    const sheet = parseSheet(aseprite([...numbered('imp', 0, 1, 2), ...numbered('bat', 0, 1, 2)], [], { layers }))
    expect(sheet.states.bat.events).toBeUndefined()
    expect(sheet.warnings).toEqual([expect.stringMatching(/do not say which source file/)])
  })
})

describe('slices', () => {
  const sheet = parseSheet(fixture('imp.json'))
  const read = (...where) => {
    const out = {}
    return getHitbox(sheet, ...where, out) ? out : undefined
  }

  test("a pivot counts from its slice's corner, and gives the anchor", () => {
    expect(sheet.frames.map(({ anchor }) => anchor)).toEqual(Array(3).fill({ x: 0.5, y: 1 }))
  })

  test('a key holds from its frame until the next, and a width of 0 hides it', () => {
    expect(sheet.frames.map(({ hitboxes }) => Object.keys(hitboxes))).toEqual([['feet'], ['feet', 'blade'], ['feet']])
  })

  test('a hitbox is measured from the anchor, and mirrors about it', () => {
    expect(read(1, 'blade', 0, 0)).toEqual({ x: -12, y: -12, width: 10, height: 6 })
    expect(read(1, 'blade', 1, 0)).toEqual({ x: 2, y: -12, width: 10, height: 6 })
    expect(read(1, 'blade', false, true)).toEqual({ x: -12, y: 6, width: 10, height: 6 })
  })

  test('there is none before the first frame has shown, off its keys, or by an inherited name', () => {
    expect([read(-1, 'feet', 0, 0), read(0, 'blade', 0, 0), read(0, 'constructor', 0, 0)]).toEqual(
      Array(3).fill(undefined),
    )
  })

  test('of several pivots the first is taken with a warning, or the one that is named', () => {
    const slice = (name, x) => ({ name, keys: [{ frame: 0, bounds: { x, y: 0, w: 2, h: 2 }, pivot: { x: 0, y: 0 } }] })
    const json = aseprite(1, [], { slices: [slice('hand', 2), slice('feet', 4)] })
    expect(parseSheet(json)).toMatchObject({ frames: [{ anchor: { x: 0.25 } }], warnings: [expect.any(String)] })
    expect(parseSheet(json, { pivot: 'feet' })).toMatchObject({ frames: [{ anchor: { x: 0.5 } }], warnings: [] })
    expectError(() => parseSheet(json, { pivot: 'feat' }), /did you mean "feet"/)
  })
})
