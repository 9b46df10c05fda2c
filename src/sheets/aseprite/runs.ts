import type { AtlasFrame } from '../atlas'
import { splitName, trimSeparators } from '../names'
import type { Tag } from './tags'

/** What to do about an export whose frames cannot be told apart. */
export const ADVICE = 'export with split tags and the default item filename'

/** One exported frame. */
export interface Entry {
  /** In the exported list. */
  readonly index: number
  /** The number in its name, or else its place in its run. */
  readonly number: number
  readonly numbered: boolean
  readonly run: Run
  /** Its frame on the source timeline. At first that is taken to be its number. */
  time: number
}

/** Frames whose names differ only in their number, in the order of that. */
export interface Run {
  /** What the names hold besides the layer and the number. */
  readonly title: string
  readonly layer?: string
  readonly entries: Entry[]
}

/** The frames that a tag, or an untagged file, has on one layer. */
export interface Match {
  readonly name: string
  readonly tag?: Tag
  readonly layer?: string
  readonly entries: readonly Entry[]
}

/** How an export's frames belong to its tags. */
export interface Matching {
  readonly matches: Match[]
  /** Whether it was made from more than one source file. */
  readonly severalFiles: boolean
}

/** The longest of `names` that stands in a text between separators, and the text without it. */
export function findName(
  text: string,
  names: { has(name: string): boolean },
): [name: string, rest: string] | undefined {
  if (names.has(text)) return [text, '']
  const gaps = [-1, ...Array.from(text.matchAll(/[\s_\-./\\:#()]/g), ({ index }) => index), text.length]
  // Looking only near the ends keeps a name of very many words cheap.
  if (gaps.length > 16) gaps.splice(8, gaps.length - 16)
  let found: [string, string] | undefined
  for (const before of gaps) {
    for (const after of gaps) {
      if (after - before - 1 < (found?.[0].length ?? 1)) continue
      const name = text.slice(before + 1, after)
      if (names.has(name)) found = [name, trimSeparators(text.slice(0, before + 1) + text.slice(after + 1))]
    }
  }
  return found
}

/** Takes the layer out of the default format, `title (layer) #tag`. A title may have brackets of its own. */
function splitLayer(stem: string, layers: ReadonlySet<string>): [layer: string, title: string] | undefined {
  const tagged = stem.indexOf(') #')
  const end = tagged < 0 ? stem.length - 1 : tagged
  if (stem[end] !== ')' || (tagged < 0 && stem.includes(' #'))) return undefined
  for (let start = end, depth = 0; start >= 0; start--) {
    if (stem[start] === ')') depth++
    if (stem[start] !== '(' || --depth) continue
    const layer = stem.slice(start + 1, end)
    const known = layers.size ? layers.has(layer) : layer !== ''
    return known ? [layer, (stem.slice(0, start).trimEnd() + stem.slice(end + 1)).trim()] : undefined
  }
}

/** Aseprite numbers nothing that has one frame, so the digits of `hero #attack2` or `bat2` may be part of a name. */
function splitNames(frames: readonly AtlasFrame[], tags: readonly Tag[], layers: ReadonlySet<string>) {
  const single = new Set(tags.filter(({ from, to }) => from === to).map(({ name }) => name))
  const parts = frames.map(({ name }) => splitName(name))
  return parts.map((part, i) => {
    const { base, stem } = part
    const alone = stem !== parts[i - 1]?.stem && stem !== parts[i + 1]?.stem
    const isTag = base.includes('#') && single.has(base.slice(base.lastIndexOf('#') + 1))
    const isTitle = alone && /\p{L}\d{1,9}\.ase(prite)?$/u.test(frames[i].name)
    const isLayer = base.endsWith(')') && layers.size > 0 && splitLayer(base, layers)
    return isTag || isTitle || isLayer ? { base, stem: base } : part
  })
}

/** Sorts an export's frames into runs by their names. Numbers that start again begin another run. */
export function readRuns(frames: readonly AtlasFrame[], tags: readonly Tag[], layers: ReadonlySet<string>) {
  const names = splitNames(frames, tags, layers)
  const stems = [...new Set(names.map(({ stem }) => stem))]
  let split = new Map(stems.map((stem) => [stem, splitLayer(stem, layers)]))
  if (layers.size > 1 && ![...split.values()].some(Boolean)) {
    // A format of the artist's own holds the layer only if every name has one, and they are not all the same.
    const own = new Map(stems.map((stem) => [stem, findName(stem, layers)]))
    const found = new Set(Array.from(own.values(), (each) => each?.[0]))
    if (found.size > 1 && !found.has(undefined)) split = own
  }

  const runs: Run[] = []
  const open = new Map<string, Run>()
  // Where every name is different their order says nothing, since a formatter may have sorted them.
  const repeats = new Set(frames.map(({ name }) => name)).size < frames.length
  const entries = names.map(({ stem, number: written }, index) => {
    let run = open.get(stem)
    const last = run?.entries.at(-1)?.number ?? -1
    if (
      !run ||
      (written === undefined ? stem !== names[index - 1].stem : written === last || (repeats && written < last))
    ) {
      const [layer, title = stem] = split.get(stem) ?? []
      open.set(stem, (run = { title, layer, entries: [] }))
      runs.push(run)
    }
    const number = written ?? run.entries.length
    const entry: Entry = { index, number, numbered: written !== undefined, run, time: number }

    run.entries.push(entry)
    return entry
  })
  for (const run of runs) run.entries.sort((a, b) => a.number - b.number)
  return { entries, runs }
}

/** `walk (body)` for a state of one layer. */
export function onLayer(name: string, layer: string | undefined): string {
  return layer === undefined ? name : `${name} (${layer})`
}
