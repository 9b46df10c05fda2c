import { addTo, trimSeparators } from '../names'
import type { Warn } from '../problems'
import { ADVICE, type Entry, findName, type Match, type Matching, onLayer, type Run } from './runs'
import { splitByFile, type Tag } from './tags'

/** A run whose frames' names hold a tag's name. `file` is what else they hold. */
interface TagRun {
  readonly run: Run
  readonly tag: Tag
  readonly file: string
}

/** From a number in a name to the source timeline: `{tagframe}`, `{tagframe1}`, `{frame}` and `{frame1}`. */
const NUMBERINGS: ((tag: Tag) => number)[] = [({ from }) => from, ({ from }) => from - 1, () => 0, () => -1]

/** Tags that share a name take its runs in turn: each layer of a file starts over, and the next file goes on. */
function pairRuns(runs: readonly Run[], tags: readonly Tag[]): TagRun[] {
  const named = new Map<string, Tag[]>()
  for (const tag of tags) addTo(named, trimSeparators(tag.name), tag)
  const used = new Map<string, number>()
  const cursors = new Map<string, { first: number; layers: Map<string | undefined, number> }>()
  return runs.flatMap((run) => {
    const mark = run.title.indexOf(' #')
    const marked = trimSeparators(run.title.slice(mark + 2))
    const found = mark >= 0 && named.has(marked) ? [marked, run.title.slice(0, mark)] : findName(run.title, named)
    if (!found) return []
    const [name, file] = found
    const cursor = cursors.get(run.title) ?? { first: used.get(name) ?? 0, layers: new Map() }
    const turn = cursor.layers.get(run.layer) ?? cursor.first
    cursor.layers.set(run.layer, turn + 1)
    cursors.set(run.title, cursor)
    used.set(name, Math.max(used.get(name) ?? 0, turn + 1))
    const candidates = named.get(name) as Tag[]
    return { run, tag: candidates[turn % candidates.length], file }
  })
}

/** Sets the runs' times by the first numbering that puts every frame within its tag. False if there is none. */
function settleTimes(pairs: readonly TagRun[]): boolean {
  for (const offset of NUMBERINGS) {
    const timeOf = ({ number, numbered }: Entry, tag: Tag) => number + (numbered ? offset(tag) : tag.from)
    const fits = ({ run, tag }: TagRun) => run.entries.every((entry) => within(tag, timeOf(entry, tag)))
    if (!pairs.every(fits)) continue
    for (const { run, tag } of pairs) for (const entry of run.entries) entry.time = timeOf(entry, tag)
    return true
  }
  return false
}

function within({ from, to }: Tag, time: number): boolean {
  return time >= from && time <= to
}

/** A frame is named after its innermost tag, so an outer tag's frames are found by walking the list from one of them. */
function walk(entries: readonly Entry[], start: Entry, tag: Tag, files: ReadonlyMap<Run, string>): Entry[] {
  const continues = (entry: Entry | undefined, last: Entry, step: number) =>
    entry &&
    files.get(entry.run) === files.get(start.run) &&
    entry.run.layer === start.run.layer &&
    within(tag, entry.time) &&
    (entry.time - last.time) * step > 0
  let first = start.index
  let last = first
  while (continues(entries[first - 1], entries[first], -1)) first--
  while (continues(entries[last + 1], entries[last], 1)) last++
  return entries.slice(first, last + 1)
}

/**
 * Matches tags to frames whose names hold the tags' names, as after an export with split tags. Undefined if the names
 * do not bear that reading out. `spend` is told of the work, so that it stays bounded.
 */
export function matchByName(
  entries: readonly Entry[],
  runs: readonly Run[],
  tags: readonly Tag[],
  spend: (count: number) => void,
  warn: Warn,
): Matching | undefined {
  const pairs = pairRuns(runs, tags)
  const own = new Map<Tag, TagRun[]>()
  for (const pair of pairs) addTo(own, pair.tag, pair)
  const tagged = new Map(pairs.map(({ run, file }) => [run, file]))
  const untagged = runs.filter((run) => !tagged.has(run))
  // Without Aseprite's own "#tag", a title that happens to hold a tag's name is no proof.
  const marked = pairs.some(({ run }) => run.title.includes(' #'))
  const doubtful = !marked && own.size < tags.length && (untagged.length > 0 || runs.length === 1)
  if (!pairs.length || doubtful || !settleTimes(pairs)) return undefined

  const matches: Match[] = []
  tags.forEach((tag, i) => {
    // A tag that inner ones cover has no frame named after it, and starts from a neighbour's.
    const sources = own.get(tag) ?? (marked ? [] : (own.get(tags[i + 1]) ?? own.get(tags[i - 1]) ?? []))
    if (new Set(sources.map(({ run, file }) => onLayer(file, run.layer))).size < sources.length) {
      warn(tag.path, `several sets of frames have the same names, perhaps those of layers or files; ${ADVICE}`)
    }
    for (const { run, file } of sources) {
      spend(run.entries.length)
      const start = run.entries.find(({ time }) => within(tag, time))
      if (!start) continue
      const walked = walk(entries, start, tag, tagged)
      const found = own.has(tag) && run.entries.length >= walked.length ? run.entries : walked
      const layer = run.layer ?? (sources.length > 1 && file ? file : undefined)
      spend(found.length)
      matches.push({ name: onLayer(tag.name, layer), tag, layer: run.layer, entries: found })
    }
  })

  // What is left is either a file without tags, or the frames between the tags of a file that has some.
  const files = new Set(pairs.map(({ file }) => file))
  const others = untagged.filter(({ title }) => !files.has(title))
  for (const { title, layer, entries } of others) matches.push({ name: onLayer(title, layer), layer, entries })
  const severalFiles = others.length > 0 || files.size > 1 || splitByFile(tags, true).length > 1
  const repeatsRange = ({ from, to }: Tag, i: number) => from === tags[i - 1]?.from && to === tags[i - 1].to
  const unnamed = !marked && tags.find((tag, i) => !own.has(tag) && (severalFiles || repeatsRange(tag, i)))
  if (unnamed) warn(unnamed.path, `no frame is named after this tag, so its frames are a guess; ${ADVICE}`)
  return { matches, severalFiles }
}
