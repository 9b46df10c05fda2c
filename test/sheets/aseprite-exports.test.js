import { parseSheet } from 'bitecs-animation/sheets'
import fc from 'fast-check'
import { expect, test } from 'vitest'

// A model of Aseprite's exporter. A frame's place in the image encodes its file, layer and time, so that a clip's frames
// can be traced back to their source.

const TITLES = ['imp', 'old troll', 'bat2']
const LAYERS = ['body', 'left arm']
const NAMES = ['idle', 'walk', 'jump up', 'hit2', 'fall', 'cast', 'swim', 'dig', 'roll']

const file = fc.record({
  length: fc.integer({ min: 1, max: 12 }),
  ranges: fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { maxLength: 3 }),
  empty: fc.array(fc.tuple(fc.nat(1), fc.nat(11)), { maxLength: 2 }),
})

const settings = fc.record({
  files: fc.array(file, { minLength: 1, maxLength: 3 }),
  splitLayers: fc.boolean(),
  splitTags: fc.boolean(),
  ignoreEmpty: fc.boolean(),
  sharedNames: fc.boolean(),
  hash: fc.boolean(),
  listLayers: fc.boolean(),
})

function tagsOf({ length, ranges }, index, sharedNames) {
  return ranges
    .map((range) => range.map((end) => end % length).sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0] || b[1] - a[1])
    .map(([from, to], i) => ({ name: NAMES[i + (sharedNames ? 0 : 3 * index)], from, to, direction: 'forward' }))
}

const span = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i)

function exportSheet({ files, splitLayers, splitTags, ignoreEmpty, sharedNames, hash, listLayers }, format) {
  const frames = []
  const frameTags = []
  const wanted = []
  files.forEach((source, f) => {
    const tags = tagsOf(source, f, sharedNames)
    frameTags.push(...tags)
    for (const l of splitLayers ? [0, 1] : [0]) {
      const kept = (time) => !(ignoreEmpty && source.empty.some(([layer, at]) => layer === l && at === time))
      const id = (time) => f * 1000 + l * 100 + time
      for (const tag of tags) wanted.push([tag.name, span(tag.from, tag.to).filter(kept).map(id)])
      for (const item of splitTags && tags.length ? tags : [undefined]) {
        const times = item ? span(item.from, item.to) : span(0, source.length - 1)
        times.forEach((time, number) => {
          const around = tags.filter(({ from, to }) => from <= time && time <= to)
          const tag = item ?? around.sort((a, b) => a.to - a.from - (b.to - b.from))[0]
          const filename = format({
            title: TITLES[f],
            layer: splitLayers ? LAYERS[l] : '',
            split: item?.name,
            tag: tag?.name ?? '',
            frame: number,
            tagFrame: tag ? time - tag.from : number,
            several: times.length > 1,
          })
          if (kept(time)) frames.push({ filename, frame: { x: id(time), y: 0, w: 1, h: 1 }, duration: 100 })
        })
      }
    }
  })
  const meta = { frameTags, layers: listLayers ? LAYERS.map((name) => ({ name })) : undefined }
  const keyed = frames.map(({ filename, ...rest }) => `${JSON.stringify(filename)}:${JSON.stringify(rest)}`)
  const text = hash ? `{"frames":{${keyed}},"meta":${JSON.stringify(meta)}}` : JSON.stringify({ frames, meta })
  return { text, wanted: wanted.filter(([, ids]) => ids.length) }
}

/** 'right', 'told' (wrong or refused, with a message) or 'misread'. */
function outcome(options, format) {
  const { text, wanted } = exportSheet(options, format)
  let sheet
  try {
    sheet = parseSheet(text)
  } catch (error) {
    if (error.name !== 'AnimationError') throw error
    return 'told'
  }
  const got = Object.entries(sheet.states).map(([name, { frames }]) => [
    name,
    frames.map((i) => sheet.frames[i].rect.x),
  ])
  const right = wanted.every(([name, ids]) =>
    got.some(([state, own]) => state.startsWith(name) && `${own}` === `${ids}`),
  )
  if (right) return 'right'
  return sheet.warnings.some((warning) => !warning.includes('is taken, so')) ? 'told' : 'misread'
}

const FORMATS = {
  default: ({ title, layer, split, frame, several }) =>
    `${title}${layer && ` (${layer})`}${split ? ` #${split}` : ''}${several ? ` ${frame}` : ''}.aseprite`,
  '{title} ({layer}) #{tag} {frame}': ({ title, layer, tag, frame }) => `${title} (${layer}) #${tag} ${frame}`,
  '{title}_{layer}_{tag}_{tagframe}': ({ title, layer, tag, tagFrame }) => `${title}_${layer}_${tag}_${tagFrame}`,
  '{tag}/{tagframe1}.png': ({ tag, tagFrame }) => `${tag}/${tagFrame + 1}.png`,
  '{title}-{frame001}': ({ title, frame }) => `${title}-${String(frame + 1).padStart(3, '0')}`,
  '{frame}': ({ frame }) => `${frame}`,
}

const RUNS = { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) }

test.each(Object.keys(FORMATS))('no export with the item filename %s is misread in silence', (name) => {
  fc.assert(
    fc.property(settings, (given) => {
      // Names that leave out the layer or the tag cannot show which frames were dropped as empty.
      const options = { ...given, ignoreEmpty: given.ignoreEmpty && /default|#/.test(name) }
      expect(outcome(options, FORMATS[name]), exportSheet(options, FORMATS[name]).text).not.toBe('misread')
    }),
    RUNS,
  )
})

test('with the default names, every export of one file and every export with split tags is read right', () => {
  fc.assert(
    fc.property(settings, (options) => {
      fc.pre(!options.ignoreEmpty && (options.files.length === 1 || options.splitTags))
      expect(outcome(options, FORMATS.default), exportSheet(options, FORMATS.default).text).toBe('right')
    }),
    RUNS,
  )
})
