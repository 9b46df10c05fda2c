import { show, suggest } from '../../../components/suggest'
import type { AtlasFrame } from '../atlas'
import { optional, readIndex, readList, readName, readObject, readPoint, readRect } from '../fields'
import { createNamer } from '../names'
import { checkLimit, fail, type Warn } from '../problems'
import type { Rect } from '../sheet'
import type { Entry } from './runs'

const PATH = 'meta.slices'

function readKey(value: unknown, path: string) {
  const { frame, bounds, pivot } = readObject(value, path)
  return {
    time: readIndex(frame, `${path}.frame`),
    bounds: readRect(bounds, `${path}.bounds`),
    pivot: optional(readPoint, pivot, `${path}.pivot`),
  }
}

function readSlice(value: unknown, path: string) {
  const { name, keys } = readObject(value, path)
  const sorted = readList(keys, `${path}.keys`, readKey).sort((a, b) => a.time - b.time)
  return { name: readName(name, `${path}.name`), path, keys: sorted }
}

type Slice = ReturnType<typeof readSlice>

export function readSlices(value: unknown): Slice[] {
  return readList(value, PATH, readSlice)
}

function choosePivot(slices: readonly Slice[], wanted: string | undefined, warn: Warn): Slice[] {
  const pivoted = slices.filter(({ keys }) => keys.some(({ pivot }) => pivot))
  const names = pivoted.map(({ name }) => name)
  if (wanted !== undefined) {
    if (!names.includes(wanted)) fail(PATH, `no slice ${show(wanted)} has a pivot${suggest(String(wanted), names)}`)
    return [pivoted[names.indexOf(wanted)]]
  }
  if (pivoted.length > 1) {
    warn(PATH, `several slices have a pivot, and ${show(names[0])} comes first; the option pivot names another`)
  }
  return pivoted
}

/** Gives each frame the slices that show on it as hitboxes, and a pivot as its anchor. */
export function applySlices(
  frames: readonly AtlasFrame[],
  entries: readonly Entry[],
  slices: readonly Slice[],
  pivotName: string | undefined,
  warn: Warn,
): void {
  checkLimit(PATH, 'hitboxes on all frames', slices.length * frames.length)
  const anchoring = new Set(choosePivot(slices, pivotName, warn))
  if (!slices.length) return
  const inOrder = [...entries].sort((a, b) => a.time - b.time)
  const boxes = frames.map((): [string, Rect][] => [])
  const unique = createNamer(slices.map(({ name }) => name))
  for (const slice of slices) {
    const name = unique(slice.name)
    if (name !== slice.name) warn(slice.path, `the name ${show(slice.name)} is taken, so this hitbox is ${show(name)}`)
    let next = 0
    for (const { index, time } of inOrder) {
      while (next < slice.keys.length && slice.keys[next].time <= time) next++
      if (!next) continue
      const { bounds, pivot } = slice.keys[next - 1]
      if (!bounds.width || !bounds.height) continue
      boxes[index].push([name, bounds])
      const { width, height } = frames[index].size
      if (pivot && anchoring.has(slice) && width >= 1 && height >= 1) {
        frames[index].anchor ??= { x: (bounds.x + pivot.x) / width, y: (bounds.y + pivot.y) / height }
      }
    }
  }
  boxes.forEach((list, i) => list.length && (frames[i].hitboxes = Object.fromEntries(list)))
}
