import { parseSheet } from 'bitecs-animation/sheets'
import { describe, expect, test } from 'vitest'
import { aseprite, clips, expectError, fixture, frame, namedClips, packed, tag } from './support.js'

const TURNED = {
  name: 'vol é_10.png',
  page: 0,
  rect: { x: 0, y: 0, width: 10, height: 6 },
  rotated: true,
  trim: { x: 3, y: 2, width: 6, height: 10 },
  size: { width: 16, height: 16 },
  anchor: { x: 0.25, y: 0.75 },
}

describe('packed JSON', () => {
  test('a rotated, trimmed frame has its stored rectangle and its upright trim', () => {
    const sheet = parseSheet(fixture('moth.json'))
    expect(sheet.frames[0]).toEqual(TURNED)
    expect(sheet.frames[1].anchor).toBeUndefined()
    expect(sheet.pages[0].scale).toBe(0.5)
    expect(sheet.states).toEqual({ 'vol é': { frames: [1, 0], fps: 10 } })
  })

  test('a pivot is an anchor too, and the options fill in the rest', () => {
    const json = { frames: [frame('a0', 0, { pivot: { x: 0, y: 1 } }), frame('a1', 1)] }
    const sheet = parseSheet(json, { anchor: { x: 0.5, y: 0.5 }, fps: 24 })
    expect(sheet.frames.map(({ anchor }) => anchor.x)).toEqual([0, 0.5])
    expect(sheet.states.a.fps).toBe(24)
  })

  test.each([
    [['run0', 'run1', 'run10', 'run2'], { run: [0, 1, 3, 2] }],
    [['run-3.png', 'idle.png', 'run-1.png', 'run-2.png'], { run: [2, 3, 0], idle: [1] }],
    [['imp/run/0002.png', 'imp/run/0001.png'], { 'imp/run': [1, 0] }],
    [['Run (2).PNG', 'Run (1).PNG'], { Run: [1, 0] }],
    [['hit1_0', 'hit2_0', 'hit1_1'], { hit1: [0, 2], hit2: [1] }],
    [['2.png', '1.png'], { default: [1, 0] }],
  ])('frames are grouped by name and sorted by number: %j', (names, expected) => {
    expect(clips(parseSheet(packed(names)))).toEqual(expected)
  })

  test('listed animations keep their own order', () => {
    const sheet = parseSheet(packed(['a0', 'a1', 'b0'], { animations: { nod: ['a1', 'a0', 'a1'] } }))
    expect(clips(sheet)).toEqual({ nod: [1, 0, 1] })
  })

  test('a listed frame that does not exist is refused', () => {
    const json = packed(['walk0'], { animations: { walk: ['walk1'] } })
    expectError(() => parseSheet(json, { file: 'a.json' }), /^a.json: animations\["walk"\]: no frame "walk1"; did you/)
  })

  test('numbered pictures of very different sizes are stills, unless an option says otherwise', () => {
    const json = { frames: [frame('tile0'), { filename: 'tile1', frame: { x: 8, y: 0, w: 24, h: 8 } }] }
    expect(clips(parseSheet(json))).toEqual({ tile0: [0], tile1: [1] })
    expect(parseSheet(json).warnings).toEqual([expect.stringMatching(/differ widely in size/)])
    expect(clips(parseSheet(json, { unevenClips: true }))).toEqual({ tile: [0, 1] })
  })

  test('two frames of one name or number get a warning', () => {
    expect(parseSheet({ frames: [frame('a'), frame('a')] }).warnings[0]).toMatch(/an earlier frame has the same name/)
    expect(parseSheet(packed(['a_1', 'a-01'])).warnings).toEqual(['frame "a-01": "a" has two frames with this number'])
  })
})

describe('several pages', () => {
  const page = (names, links, listed = names) =>
    packed(names, { animations: { cut: listed }, meta: { related_multi_packs: links } })

  test('a clip that is split over pages is merged by number', () => {
    const sheet = parseSheet([page(['cut_0', 'cut_2'], ['b.json']), page(['cut_1', 'cut_10'], null)])
    expect(namedClips(sheet)).toEqual({ cut: ['cut_0', 'cut_1', 'cut_2', 'cut_10'] })
    expect(sheet.frames.map(({ page }) => page)).toEqual([0, 0, 1, 1])
    expect(sheet.warnings).toEqual([])
  })

  test('a clip that each page lists whole is kept once, in its order', () => {
    const listed = ['b', 'a', 'b']
    expect(clips(parseSheet([page(['a'], ['1.json'], listed), page(['b'], ['0.json'], listed)]))).toEqual({
      cut: [1, 0, 1],
    })
  })

  test('a page that was not given is reported', () => {
    expect(parseSheet(page(['cut_0'], ['b.json'])).warnings).toEqual([expect.stringMatching(/not every page .*b.json/)])
    expectError(() => parseSheet(page(['a'], ['b.json'], ['a', 'b'])), /no frame "b"; give all the pages/)
  })

  test("Phaser's multi-atlas has its pages in one file", () => {
    const textures = [
      { image: 'a.png', scale: 1, frames: [frame('run-2')] },
      { image: 'b.png', scale: 1, frames: [frame('run-1')] },
    ]
    const sheet = parseSheet([packed(['dot']), { textures }])
    expect(sheet.pages.map(({ image }) => image)).toEqual([undefined, 'a.png', 'b.png'])
    expect(sheet.frames.map(({ page }) => page)).toEqual([0, 1, 2])
    expect(clips(sheet)).toEqual({ run: [2, 1], dot: [0] })
  })

  test("each Aseprite file's tags count its own frames", () => {
    const sheet = parseSheet([aseprite(2, [tag('a', 0, 1)]), aseprite(2, [tag('b', 1, 1)])])
    expect(clips(sheet)).toEqual({ a: [0, 1], b: [3] })
  })
})

describe('Starling XML', () => {
  const atlas = (...attributes) =>
    `<TextureAtlas imagePath="a.png">${attributes.map((each) => `<SubTexture x="0" y="0" ${each}/>`).join('\n')}</TextureAtlas>`

  test('a rotated frame has its size as stored, a negated offset and a pivot in pixels', () => {
    expect(parseSheet(fixture('moth.xml')).frames[1]).toEqual(TURNED)
  })

  test('a comment may come before the declaration', () => {
    expect(parseSheet(`<!--\nby a packer\n-->\n${fixture('moth.xml')}`)).toEqual(parseSheet(fixture('moth.xml')))
  })

  test("Adobe Animate's pivot holds for its whole clip, whose frames may be blank", () => {
    const sheet = parseSheet(
      `\ufeff${atlas(
        'name="hit20000" width="8" height="8" pivotX="4" pivotY="2"',
        'name="hit20001" width="10" height="8"',
        'name="hit20002" width="0" height="0"',
        'name="idle0000" width="8" height="8"',
      )}`,
    )
    expect(clips(sheet)).toEqual({ hit2: [0, 1, 2], idle: [3] })
    expect(sheet.frames.map(({ anchor }) => anchor?.x)).toEqual([0.5, 0.4, undefined, undefined])
  })

  test('a long number that counts on from shorter ones is one number', () => {
    const names = ['fx09999', 'fx10000', 'fx00000'].map((name) => `name="${name}" width="8" height="8"`)
    expect(clips(parseSheet(atlas(...names)))).toEqual({ fx: [2, 0, 1] })
  })

  test('fractions and entities are kept', () => {
    const [first] = parseSheet(atlas('name="a &amp; b > c" width="7.5" height="8.25"')).frames
    expect(first).toMatchObject({ name: 'a & b > c', rect: { width: 7.5, height: 8.25 } })
  })

  test('a declared code page is followed', () => {
    const text = String(fixture('moth.xml')).replace('UTF-8', 'ISO-8859-1')
    expect(Object.keys(parseSheet(Buffer.from(text, 'latin1')).states)).toEqual(['vol é'])
  })

  test('entities of a document type are not expanded', () => {
    const text = `<!DOCTYPE a [<!ENTITY big "0123456789">]>${atlas('name="&big;" width="1" height="1"')}`
    expectError(() => parseSheet(text), /not valid XML \(Named entity isn't defined/)
  })
})
