import { show, suggest } from '../../components/suggest'
import type { AtlasFrame } from './atlas'
import type { Build, Part } from './build'
import { addTo, defaultName, type NameParts, splitName } from './names'
import { fail, inFile } from './problems'

interface Entry extends NameParts {
  /** In the whole sheet. */
  readonly index: number
  readonly frame: AtlasFrame
  readonly part: Part
}

function byNumber(a: Entry, b: Entry): number {
  return (a.number ?? -1) - (b.number ?? -1)
}

function addClip(build: Build, name: string, entries: readonly Entry[], path: string): void {
  const { part } = entries[0]
  const frames = entries.map(({ index }) => index)
  const durations = entries.map(({ frame }) => (frame.duration ?? 0) / 1000)
  const clip = durations.every(Boolean) ? { frames, durations } : { frames, fps: build.fps }
  build.clips.push({ name, clip, path, warn: part.warn })
}

/** The clips that files list under `animations`. A name is looked for in its own file first, then in all. */
function listedClips(build: Build, parts: readonly Part[], entries: readonly Entry[]): Map<string, Entry[][]> {
  const named = new Map<string, Entry[]>()
  for (const entry of entries) {
    const { name } = entry.frame
    const last = named.get(name)?.at(-1)
    if (last) entry.part.warn(`frame ${show(name)}`, 'an earlier frame has the same name')
    if (last?.part !== entry.part) addTo(named, name, entry)
  }

  const clips = new Map<string, Entry[][]>()
  for (const part of parts) {
    const find = (name: string, path: string) => {
      const found = named.get(name)
      if (found) return found.find((entry) => entry.part === part) ?? found[0]
      const elsewhere = part.atlas.links.length >= parts.length && '; give all the pages of the sheet together'
      return fail(path, `no frame ${show(name)}${elsewhere || suggest(name, named.keys())}`)
    }
    inFile(part.atlas.file, () => {
      for (const [name, frames] of part.atlas.animations ?? []) {
        const path = `animations[${show(name)}]`
        build.spend(path, frames.length)
        const list = frames.map((frame) => find(frame, path))
        if (list.length) addTo(clips, name, list)
        else part.warn(path, 'it has no frames, and is left out')
      }
    })
  }
  return clips
}

/** One list keeps its own order, which may repeat frames. Lists that differ are shares of a clip split over pages. */
function mergeLists(lists: Entry[][]): Entry[] {
  const [first] = lists
  const same = lists.every((list) => list.length === first.length && list.every((entry, i) => entry === first[i]))
  return same ? first : [...new Set(lists.flat())].sort(byNumber)
}

/** The frames of one animation have much the same size; a numbered set of tiles or icons does not. */
function looksLikeStills(entries: readonly Entry[]): boolean {
  const drawn = entries.map(({ frame }) => frame).filter(({ rect, anchor }) => rect.width && rect.height && !anchor)
  return (['width', 'height'] as const).some((side) => {
    const lengths = drawn.map(({ size }) => size[side]).sort((a, b) => a - b)
    return lengths[lengths.length - 1] >= 2 * lengths[0]
  })
}

function addGroupedClips(build: Build, entries: readonly Entry[]): void {
  const groups = new Map<string, Entry[]>()
  const stills: Entry[] = []
  for (const entry of entries) {
    if (entry.number === undefined && entry.base) stills.push(entry)
    else addTo(groups, entry.stem, entry)
  }
  for (const [stem, group] of groups) {
    const { part, frame } = group.sort(byNumber)[0]
    const name = stem || defaultName(part.atlas.pages[frame.page].image)
    const path = `frame ${show(frame.name)}`
    if (!build.options.unevenClips && looksLikeStills(group)) {
      const cause = `the ${group.length} frames of ${show(name)} differ widely in size, so each is a state of its own`
      part.warn(path, `${cause}; the option unevenClips makes them one clip`)
      for (const entry of group) stills.push(entry)
      continue
    }
    const twin = group.find(({ number }, i) => i > 0 && number !== undefined && number === group[i - 1].number)
    if (twin) twin.part.warn(`frame ${show(twin.frame.name)}`, `${show(name)} has two frames with this number`)
    addClip(build, name, group, path)
  }
  for (const entry of stills) addClip(build, entry.base, [entry], `frame ${show(entry.frame.name)}`)
}

/** Makes the clips of files that have no tags: those under `animations`, or else by the frames' names. */
export function addNamedClips(build: Build, parts: readonly Part[]): void {
  const entries = parts.flatMap((part) =>
    part.atlas.frames.map((frame, i): Entry => {
      const { base, stem, number } = splitName(frame.name, frame.digits)
      return { base, stem, number, index: part.offset + i, frame, part }
    }),
  )
  const listed = listedClips(build, parts, entries)
  const used = new Set<Entry>()
  for (const [name, lists] of listed) {
    const list = mergeLists(lists)
    for (const entry of list) used.add(entry)
    addClip(build, name, list, `animations[${show(name)}]`)
  }
  const loose = entries.filter((entry) => !listed.size || (!entry.part.atlas.animations && !used.has(entry)))
  addGroupedClips(build, loose)
}
