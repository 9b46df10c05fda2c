import type { AtlasFrame } from '../atlas'
import { type NameParts, splitName, trimSeparators } from '../names'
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

/** The longest of `names` that stands in a text between signs or spaces, and the text without it. */
export function findName(
  text: string,
  names: { has(name: string): boolean },
): [name: string, rest: string] | undefined {
  if (names.has(text)) return [text, '']
  const gaps = [-1, ...Array.from(text.matchAll(/[^\p{L}\p{M}\p{N}]/gu), ({ index }) => index), text.length]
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

type Split = [layer: string, title: string] | undefined

/** A format of the artist's own holds the layer only if every name has one, and they are not all the same. */
function splitOwnFormat(texts: readonly string[], find: (text: string) => Split): Map<string, Split> | undefined {
  const split = new Map([...new Set(texts)].map((text) => [text, find(text)]))
  const found = new Set(Array.from(split.values(), (each) => each?.[0]))
  return found.size > 1 && !found.has(undefined) ? split : undefined
}

/** Takes the layer off names like `molefur` and `molehat`, which have one title and then nothing but a layer. */
function splitJoined(stems: readonly string[], layers: ReadonlySet<string>): Map<string, Split> | undefined {
  const [first] = stems
  let end = 0
  while (end < first.length && !layers.has(first.slice(end))) end++
  const title = first.slice(0, end)
  return splitOwnFormat(stems, (stem) =>
    stem.startsWith(title) && layers.has(stem.slice(end)) ? [stem.slice(end), title] : undefined,
  )
}

/** Each frame's number, the rest of its name, and the layer and title in that. */
function readNames(frames: readonly AtlasFrame[], tags: readonly Tag[], layers: ReadonlySet<string>) {
  const names: NameParts[] = splitNames(frames, tags, layers)
  const stems = [...new Set(names.map(({ stem }) => stem))]
  const usual = new Map(stems.map((stem) => [stem, splitLayer(stem, layers)]))
  if (layers.size < 2 || [...usual.values()].some(Boolean)) return { names, split: usual }

  // The layer may come after the number, as in `mole;0;fur`.
  const bases = names.map(({ base }) => base)
  const last = splitOwnFormat(bases, (base) => {
    const found = findName(base, layers)
    return found && base.endsWith(found[0]) && /\d\P{L}?$/u.test(found[1]) ? found : undefined
  })
  if (!last) {
    return {
      names,
      split: splitOwnFormat(stems, (stem) => findName(stem, layers)) ?? splitJoined(stems, layers) ?? usual,
    }
  }
  const split = new Map<string, Split>()
  const numbered = bases.map((base) => {
    const [layer, rest] = last.get(base) as [string, string]
    const { stem, number } = splitName(rest.replace(/\D$/u, ''))
    split.set(onLayer(stem, layer), [layer, stem])
    return { base, stem: onLayer(stem, layer), number }
  })
  return { names: numbered, split }
}

/** Sorts an export's frames into runs by their names. Numbers that start again begin another run. */
export function readRuns(frames: readonly AtlasFrame[], tags: readonly Tag[], layers: ReadonlySet<string>) {
  const { names, split } = readNames(frames, tags, layers)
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
