import { show } from '../../../components/suggest'
import type { EventDefinition } from '../../library/definition'
import type { Build, Part } from '../build'
import { readIndex, readList, readName, readObject } from '../fields'
import { addTo, defaultName } from '../names'
import { checkLimit, fail, type Warn } from '../problems'
import type { SheetClip } from '../sheet'
import { matchByName } from './match-by-name'
import { matchByNumber } from './match-by-number'
import { type Entry, type Match, readRuns } from './runs'
import { applySlices, readSlices } from './slices'
import { readTags, type Tag } from './tags'

/** The user data of a cel. */
interface Marker {
  readonly name: string
  readonly layer: string
}

function readLayers(value: unknown) {
  const markers = new Map<number, Marker[]>()
  const names = readList(value, 'meta.layers', (item, path) => {
    const { name, cels } = readObject(item, path)
    const layer = readName(name, `${path}.name`)
    readList(cels, `${path}.cels`, (cel, place) => {
      const { frame, data } = readObject(cel, place)
      const name = readName(data ?? '', `${place}.data`).trim()
      if (name) addTo(markers, readIndex(frame, `${place}.frame`), { name, layer })
    })
    return layer
  })
  return { layers: new Set(names), markers }
}

/** A tag's frames in the order of play, and how they wrap. The runtime counts a ping-pong in whole trips. */
function playOrder({ tag, entries }: Match): [Entry[], Pick<SheetClip, 'wrap' | 'repeat'>] {
  const order = tag?.reverse ? [...entries].reverse() : [...entries]
  const repeat = tag?.repeat
  const pingpong = tag?.pingpong && order.length > 1
  if (!repeat) return [order, pingpong ? { wrap: 'pingpong' } : {}]
  if (repeat === 1) return [order, { wrap: 'hold' }]
  if (!pingpong) return [order, { repeat }]
  if (repeat % 2 === 0) return [order, { wrap: 'pingpong', repeat: repeat / 2 }]

  const leg = order.length - 1
  checkLimit(tag.path, 'frames', repeat * leg + 1)
  const unrolled = Array.from({ length: repeat * leg + 1 }, (_, i) => order[leg - Math.abs((i % (2 * leg)) - leg)])
  return [unrolled, { wrap: 'hold' }]
}

/** Says where a tag has fewer frames than its range, on any layer of the export. */
function reportGaps(tags: readonly Tag[], matches: readonly Match[], warn: Warn): void {
  const found = new Map<Tag | undefined, Match[]>()
  for (const match of matches) addTo(found, match.tag, match)
  const layers = new Set(matches.map(({ layer }) => layer))
  for (const tag of tags) {
    const length = tag.to - tag.from + 1
    const own = found.get(tag) ?? []
    const title = `the tag ${show(tag.name)} (frames ${tag.from} to ${tag.to})`
    if (!own.length) warn(tag.path, `${title} has no frames in this export, and is left out`)
    else if (own.length < layers.size) warn(tag.path, `${title} has frames on ${own.length} of ${layers.size} layers`)
    for (const { layer, entries } of own) {
      const place = layer === undefined ? 'in this export' : `on the layer ${show(layer)}`
      if (!entries.length) warn(tag.path, `${title} has no frames ${place}, and is left out`)
      else if (entries.length < length) warn(tag.path, `${title} has only ${entries.length} of its frames ${place}`)
    }
  }
}

/** Makes the clips of an Aseprite export, and gives its frames their hitboxes and anchors. */
export function addAsepriteClips(build: Build, { atlas, offset, warn }: Part): void {
  const { frames, aseprite: meta = {} } = atlas
  const tags = readTags(meta.frameTags)
  const slices = readSlices(meta.slices)
  const { layers, markers } = readLayers(meta.layers)
  const { entries, runs } = readRuns(frames, tags, layers)

  const spend = (count: number) => build.spend('meta.frameTags', count)
  const plain = frames.every(({ name }) => / \d{1,9}\.ase(prite)?$/.test(name))
  const { matches, severalFiles } =
    (atlas.timeline ? undefined : matchByName(entries, runs, tags, spend, warn)) ??
    matchByNumber(entries, runs, tags, plain, spend, warn)
  reportGaps(tags, matches, warn)

  if (!severalFiles) applySlices(frames, entries, slices, build.options.pivot, warn)
  else if (slices.length || markers.size) {
    warn('meta', 'slices and cel data do not say which source file they are from, and are left out; export each alone')
    markers.clear()
  }
  const untimed = frames.find(({ duration }) => duration === undefined)
  if (untimed) warn(`frame ${show(untimed.name)}`, `frames without a duration play at ${build.fps} fps`)

  const exported = new Set(runs.map(({ layer }) => layer))
  for (const match of matches) {
    if (!match.entries.length) continue
    const path = match.tag?.path ?? 'frames'
    const [order, wrapping] = playOrder(match)
    build.spend(path, order.length - match.entries.length)
    const durations = order.map(({ index }) => (frames[index].duration ?? 1000 / build.fps) / 1000)
    if (!durations.some(Boolean)) fail(path, `every frame of ${show(match.name)} has a duration of 0`)

    const events: EventDefinition[] = []
    order.forEach(({ time }, i) => {
      const here = markers.get(time) ?? []
      build.spend(path, here.length)
      // A layer that only carries notes has no frames of its own, so its markers go to the others.
      for (const { name, layer } of here) {
        if (layer === match.layer || !exported.has(layer)) events.push({ name, at: `${i}f` })
      }
    })
    const clip = { frames: order.map(({ index }) => offset + index), durations, ...wrapping }
    const titled = match.tag || (match.name && !match.name.startsWith(' ('))
    const name = titled ? match.name : defaultName(atlas.timeline ? atlas.file : atlas.pages[0].image) + match.name
    build.clips.push({ name, clip: events.length ? { ...clip, events } : clip, path, warn })
  }
}
