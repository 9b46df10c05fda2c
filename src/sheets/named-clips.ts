import { show, suggest } from '../../components/suggest'
import { type AtlasFrame, showSize } from './atlas'
import type { Build, Part } from './build'
import { addTo, defaultName, type NameParts, splitName } from './names'
import { fail, inFile } from './problems'
import type { SheetClip, Size } from './sheet'

const SIDES = ['width', 'height'] as const

interface Entry extends NameParts {
  /** In the whole sheet. */
  readonly index: number
  readonly frame: AtlasFrame
  readonly part: Part
}

function byNumber(a: Entry, b: Entry): number {
  return (a.number ?? -1) - (b.number ?? -1)
}

function clipOf(build: Build, entries: readonly Entry[]): SheetClip {
  const frames = entries.map(({ index }) => index)
  const durations = entries.map(({ frame }) => (frame.duration ?? 0) / 1000)
  return durations.every(Boolean) ? { frames, durations } : { frames, fps: build.fps }
}

function addClip(build: Build, name: string, entries: readonly Entry[], path: string): void {
  build.clips.push({ name, clip: clipOf(build, entries), path, warn: entries[0].part.warn })
}

function addSpare(build: Build, name: string, entries: readonly Entry[]): void {
  build.spares.push({ name, clip: clipOf(build, entries) })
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

/** The sizes that say something: those of frames that show pixels and have no anchor to line them up. */
function sizesOf(entries: readonly Entry[]): Size[] {
  return entries.flatMap(({ frame: { rect, anchor, size } }) => (rect.width && rect.height && !anchor ? [size] : []))
}

function differWidely(sizes: readonly Size[]): boolean {
  return SIDES.some((side) => {
    const lengths = sizes.map((size) => size[side]).sort((a, b) => a - b)
    return lengths[lengths.length - 1] >= 2 * lengths[0]
  })
}

/** A figure that falls or a blast that grows changes its size by degrees. A set of tiles jumps among a few sizes. */
function looksLikeTiles(sizes: readonly Size[]): boolean {
  const jumps = (a: Size, b: Size) => SIDES.some((side) => a[side] > 2 * b[side] || b[side] > 2 * a[side])
  const few = sizes.length < 3 || 2 * new Set(sizes.map(showSize)).size <= sizes.length
  return few && sizes.some((size, i) => i > 0 && jumps(size, sizes[i - 1]))
}

/** Whether the number of a frame that has no fellows is part of its name, as in `drone2`, and not a count. */
function isOwnName({ base, stem, number = 0, frame }: Entry): boolean {
  return stem !== '' && !frame.digits && (number > 1 || base === `${stem}1`)
}

function addGroupedClips(build: Build, entries: readonly Entry[]): void {
  const groups = new Map<string, Entry[]>()
  const stills: Entry[] = []
  for (const entry of entries) {
    if (entry.number === undefined && entry.base) stills.push(entry)
    else addTo(groups, entry.stem, entry)
  }
  const unnumbered = new Map(stills.map((entry) => [entry.base, entry]))
  for (const [stem, group] of groups) {
    const [first] = group.sort(byNumber)
    const name = stem || defaultName(first.part.atlas.pages[first.frame.page].image)
    const path = `frame ${show(first.frame.name)}`
    const sizes = sizesOf(group)
    const namesake = unnumbered.get(stem)
    if (group.length === 1 && (namesake || isOwnName(first))) {
      stills.push(first)
      addSpare(build, namesake ? `${name}_2` : name, [namesake ?? first])
    } else if (!build.options.unevenClips && differWidely(sizes)) {
      for (const entry of group) stills.push(entry)
      const cause = `the ${group.length} frames of ${show(name)} differ widely in size, so each is a state of its own`
      if (looksLikeTiles(sizes)) first.part.warn(path, `${cause}; the option unevenClips makes them one clip`)
      else addSpare(build, name, group)
    } else {
      const twin = group.find(({ number }, i) => i > 0 && number !== undefined && number === group[i - 1].number)
      if (twin) twin.part.warn(`frame ${show(twin.frame.name)}`, `${show(name)} has two frames with this number`)
      addClip(build, name, group, path)
    }
  }
  for (const entry of stills) addClip(build, entry.base, [entry], `frame ${show(entry.frame.name)}`)
}

/** `jab10000` is frame 0 of `jab1`, but could be frame 10,000 of `jab`, so that clip is there too. */
function addWholeNumbers(build: Build, entries: readonly Entry[]): void {
  const groups = new Map<string, Entry[]>()
  for (const entry of entries) {
    const whole = entry.part.atlas.wholeNumbers && { ...entry, ...splitName(entry.frame.name) }
    if (whole) addTo(groups, whole.stem || defaultName(entry.part.atlas.pages[entry.frame.page].image), whole)
  }
  for (const [name, group] of groups) {
    if (!differWidely(sizesOf(group)) || build.options.unevenClips) addSpare(build, name, group.sort(byNumber))
    else for (const entry of group) addSpare(build, entry.base, [entry])
  }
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
  addWholeNumbers(build, loose)
}
