import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineLibrary } from 'bitecs-animation'
import { loadSheet, textureSheet } from 'bitecs-animation/pixi'
import { gatherDirections, getHitbox, parseSheet } from 'bitecs-animation/sheets'
import { Spritesheet, Texture, TextureSource } from 'pixi.js'
import { describe, expect, test } from 'vitest'
import { samples } from '../support/samples.js'
import { playThrough } from './player.js'
import { clips, namedClips } from './support.js'

const files = samples ? readdirSync(join(samples, 'sheets')).filter((name) => /\.(json|xml)$/.test(name)) : []
const read = (name) => readFileSync(join(samples, 'sheets', name))
const parse = (...names) => parseSheet(names.map(read), { file: names })
const span = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i)
const blank = ({ width, height }) => new Texture({ source: new TextureSource({ width, height }) })

function geometry({ frame, orig, trim, rotate, uvs }) {
  const plain = ({ x, y, width, height }) => ({ x, y, width, height })
  return { frame: plain(frame), orig: plain(orig), trim: plain(trim ?? orig), rotate, uvs }
}

describe.skipIf(!samples)('real exports', () => {
  test('each defines a library, and only a missing page or a set of stills gets a warning', () => {
    expect(files.length).toBeGreaterThan(0)
    for (const name of files) {
      const { states, warnings } = parse(name)
      expect(Object.keys(defineLibrary({ states: gatherDirections(states) }).states).length).toBeGreaterThan(0)
      expect(warnings.length, name).toBe(/multi-pack|assetpack-0|kenney/.test(name) ? 1 : 0)
    }
  })

  test.each(files.filter((name) => name.endsWith('.json')))(
    "%s has the geometry of Pixi's Spritesheet",
    async (name) => {
      const json = JSON.parse(read(name))
      const data = json.textures ? { frames: json.textures[0].frames, meta: json.textures[0] } : json
      const sheet = parse(name)
      if (name === 'ase-paladin.json') {
        // Pixi knows nothing of inner padding, of which this file has one pixel.
        for (const { frame } of Object.values(data.frames)) {
          Object.assign(frame, { x: frame.x + 1, y: frame.y + 1, w: frame.w - 2, h: frame.h - 2 })
        }
      }
      const oracle = new Spritesheet(blank(sheet.pages[0].size), data)
      const expected = Object.values(await oracle.parse())
      const { textures } = textureSheet(sheet, [blank(sheet.pages[0].size)])
      expect(textures.map(geometry)).toEqual(expected.map(geometry))
      Object.values(data.frames).forEach(({ anchor, pivot }, i) => {
        if (name !== 'ase-complex.json') expect(textures[i].defaultAnchor).toEqual(anchor ?? pivot)
      })
      const adopted = await loadSheet(oracle, { onWarning() {} })
      expect(adopted.textures.map(geometry)).toEqual(expected.map(geometry))
    },
  )

  test.each(files.filter((name) => name.startsWith('ase-')))('%s plays with the right frames and times', (name) => {
    const { frames, meta } = JSON.parse(read(name))
    const list = Object.values(frames)
    const { states } = parse(name)
    const tags = meta.frameTags.length ? meta.frameTags : [{ name: '0123456789', from: 0, to: 9, direction: 'forward' }]
    for (const { name: state, from, to, direction, repeat = 2 } of tags) {
      const first = name === 'ase-multifile.json' ? list.findIndex(({ filename }) => filename === `${state}:0`) : from
      const pass = span(first, first + to - from)
      if (direction.endsWith('reverse')) pass.reverse()
      const cycle = direction.startsWith('pingpong') ? [...pass, ...pass.slice(1, -1).reverse()] : pass
      const order = cycle.length > 1 ? [...cycle, ...cycle] : cycle
      const expected = order.map((i) => [i, list[i].duration * (cycle.length > 1 ? 1 : repeat)])
      const length = expected.reduce((sum, [, duration]) => sum + duration, 0)
      expect(playThrough(states, state, length).shown, state).toEqual(expected)
    }
  })

  test('several source files', () => {
    expect(clips(parse('ase-multifile.json'))).toMatchObject({
      Player_Run: span(18, 21),
      PayerDeathParticle: span(10, 15),
    })
  })

  test('a pivot outside its slice', () => {
    expect(parse('ase-complex.json').frames[8].anchor).toEqual({ x: 11 / 8, y: 3 / 8 })
  })

  test('keyed hitboxes, one of which starts late', () => {
    const sheet = parse('ase-hitboxes.json')
    const out = {}
    expect(getHitbox(sheet, 0, 'foot-on-ground-hitbox', 0, 0, out)).toBe(false)
    getHitbox(sheet, 3, 'foot-on-ground-hitbox', 0, 0, out)
    expect(out).toEqual({ x: 16, y: 53, width: 13, height: 5 })
    expect(Object.keys(gatherDirections(sheet.states).walk.directions)).toEqual(['right', 'down', 'left', 'up'])
  })

  test.each([[['assetpack-0.json', 'assetpack-1.json']], [['ftp-phaser3.json']], [['ftp-starling.xml']]])(
    '%s has its four clips in order',
    (names) => {
      const clip = (name, count) => [name, span(0, count - 1).map((i) => `${name}_${i}.png`)]
      const expected = [clip('sword_e', 4), clip('sword_s', 4), clip('walk_e', 2), clip('walk_s', 2)]
      expect(namedClips(parse(...names))).toEqual(Object.fromEntries(expected))
    },
  )

  test('the same art has the same trim as XML and as JSON', () => {
    const trims = (name) => Object.fromEntries(parse(name).frames.map((each) => [each.name, [each.trim, each.size]]))
    expect(trims('ftp-starling.xml')).toEqual(trims('ftp-phaser3.json'))
  })

  test('pages that name each other', () => {
    const sheet = parse('multi-pack-1.json', 'multi-pack-0.json')
    expect([clips(sheet), sheet.warnings]).toEqual([{ star: [1, 2, 3, 4] }, []])
  })

  test('shuffled frames numbered from 1, with one side view', () => {
    const sheet = parse('ftp-phaser-fauna.json')
    expect(namedClips(sheet)['run-side']).toEqual(span(1, 8).map((i) => `run-side-${i}.png`))
    expect(gatherDirections(sheet.states).run.directions.left).toEqual({ state: 'run-side', flipX: true })
  })

  test('one clip among stills, with sizes as stored', () => {
    const sheet = parse('starling-atlas.xml')
    expect(Object.entries(clips(sheet)).filter(([, frames]) => frames.length > 1)).toEqual([['flight', span(3, 16)]])
    expect(sheet.frames[5]).toMatchObject({
      rect: { x: 362, y: 312, width: 151, height: 167 },
      trim: { x: 41, y: 32, width: 167, height: 151 },
    })
  })

  test('numbered stills are no clip', () => {
    expect(Object.values(clips(parse('kenney-stone.xml')))).toEqual(span(0, 54).map((i) => [i]))
  })
})
