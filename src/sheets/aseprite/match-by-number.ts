import { show } from '../../../components/suggest'
import { fail, type Warn } from '../problems'
import { ADVICE, type Entry, type Match, type Matching, onLayer, type Run } from './runs'
import { reach, splitByFile, type Tag } from './tags'

/** One source file: a run for each of its exported layers. */
type Source = Run[]

const PATH = 'meta.frameTags'

function readSources(runs: readonly Run[]): Source[] {
  const sources: Source[] = []
  const open = new Map<string, { source: Source; layers: Set<string | undefined> }>()
  for (const run of runs) {
    let current = open.get(run.title)
    if (!current || current.layers.has(run.layer)) {
      open.set(run.title, (current = { source: [], layers: new Set() }))
      sources.push(current.source)
    }
    current.layers.add(run.layer)
    current.source.push(run)
  }
  return sources
}

/** Whether the same names come round again, as when the format leaves out the title, layer or tag that changes. */
function hasTwins(sources: readonly Source[]): boolean {
  return new Set(sources.map(([{ title }]) => title)).size < sources.length
}

function lastTime(source: Source): number {
  return source.reduce((most, { entries }) => Math.max(most, entries[entries.length - 1].time), 0)
}

/** Numbers that start above 0 either count from 1, or follow empty frames that the export left out. */
function settleFirstNumber(entries: readonly Entry[], tags: readonly Tag[], plain: boolean, warn: Warn): void {
  const first = entries.reduce((least, { number }) => Math.min(least, number), Infinity)
  const last = entries.reduce((most, { number }) => Math.max(most, number), 0)
  const end = reach(tags)
  if (first === 0 || (tags.length > 0 && end >= last)) return
  const shift = end === last - first || !plain ? first : 0
  if (tags.length) {
    const reading = shift
      ? 'is taken to be the first of the timeline'
      : 'is taken to follow empty ones that were left out'
    warn(PATH, `the frames' numbers start at ${first}, and that frame ${reading}`)
  }
  for (const entry of entries) entry.time -= shift
}

/** Gives each file's tags a source, in order. Undefined unless there is just one way to do that. */
function assign(ends: number[], lasts: number[], fits: (end: number, last: number) => boolean): number[] | undefined {
  let next = 0
  const earliest = ends.map((end) => {
    while (next < lasts.length && !fits(end, lasts[next])) next++
    return next++
  })
  next = lasts.length - 1
  for (let i = ends.length - 1; i >= 0; i--) {
    while (next >= 0 && !fits(ends[i], lasts[next])) next--
    if (next < 0 || earliest[i] !== next--) return undefined
  }
  return earliest
}

/** The file does not say which source a tag is from, so that is worked out from their order and lengths. */
function shareTags(sources: readonly Source[], tags: readonly Tag[], warn: Warn): Tag[][] {
  if (sources.length === 1) return [[...tags]]
  const lasts = sources.map(lastTime)
  const readings = [splitByFile(tags, false), splitByFile(tags, true)]
  for (const fits of [(end: number, last: number) => end <= last, (end: number, last: number) => end === last]) {
    for (const files of readings) {
      const places = assign(files.map(reach), lasts, fits)
      if (!places) continue
      const shares: Tag[][] = sources.map(() => [])
      files.forEach((file, i) => (shares[places[i]] = file))
      if (tags.length && (readings[1].length < sources.length || hasTwins(sources))) {
        warn(PATH, `the tags were matched to the ${sources.length} source files by length; to be sure, ${ADVICE}`)
      }
      return shares
    }
  }
  const cause = `cannot tell which of ${sources.length} source files or layers the tag ${show(tags[0].name)} is from`
  return fail(PATH, `${cause}; ${ADVICE}`)
}

/** The entries of a run whose times lie within a tag. */
function cut({ entries }: Run, { from, to }: Tag): Entry[] {
  const firstFrom = (time: number) => {
    let low = 0
    for (let high = entries.length; low < high;) {
      const middle = (low + high) >> 1
      if (entries[middle].time < time) low = middle + 1
      else high = middle
    }
    return low
  }
  return entries.slice(firstFrom(from), firstFrom(to + 1))
}

/** The whole export as one source, where its names turn out not to tell files or layers apart. */
function asOneSource(entries: Entry[], sources: readonly Source[], tags: readonly Tag[], warn: Warn) {
  if (sources.length === 1 || entries.some(({ run }) => run.layer !== undefined)) return undefined
  const counting = entries.every(({ number, numbered }, i) => numbered && (!i || number > entries[i - 1].number))
  const end = reach(tags)
  const tooLong = tags.length ? sources.every((source) => lastTime(source) < end) : sources.length === entries.length
  if (!counting && !tooLong) return undefined
  if (!counting) {
    for (const entry of entries) entry.time = entry.index
    if (tags.length && (end !== entries.length - 1 || sources.length < entries.length || hasTwins(sources))) {
      warn(PATH, "the frames' names do not show their place on the timeline, so tags count along the exported list")
    }
  }
  return [[{ title: '', entries }]]
}

/**
 * Matches tags to frames by the numbers in their names, file by file and layer by layer. `plain` says that the names
 * have Aseprite's default format, which counts from 0.
 */
export function matchByNumber(
  entries: Entry[],
  runs: readonly Run[],
  tags: readonly Tag[],
  plain: boolean,
  spend: (count: number) => void,
  warn: Warn,
): Matching {
  settleFirstNumber(entries, tags, plain, warn)
  const named = readSources(runs)
  const sources: Source[] = asOneSource(entries, named, tags, warn) ?? named
  const matches: Match[] = []
  shareTags(sources, tags, warn).forEach((share, i) => {
    const last = lastTime(sources[i])
    for (const run of share.length ? [] : sources[i]) {
      const title = run.title.slice(run.title.indexOf(' #') + 1).replace(/^#/, '')
      matches.push({ name: onLayer(title, run.layer), layer: run.layer, entries: run.entries })
    }
    for (const tag of share) {
      if (tag.from > last) {
        fail(tag.path, `the tag ${show(tag.name)} has frames ${tag.from} to ${tag.to}, but the last frame is ${last}`)
      }
      for (const run of sources[i]) {
        const found = cut(run, tag)
        spend(found.length + 1)
        matches.push({ name: onLayer(tag.name, run.layer), tag, layer: run.layer, entries: found })
      }
    }
  })
  return { matches, severalFiles: sources.length > 1 }
}
