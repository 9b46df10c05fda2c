const EXTENSION = /\.(png|jpe?g|gif|webp|avif|bmp|tga|tiff?|psd|svg|ase|aseprite)$/i
const SEPARATOR = /[\s_\-./\\:#]/

/** A frame's name taken apart: `walk_03.png` has the base `walk_03`, the stem `walk` and the number 3. */
export interface NameParts {
  readonly base: string
  readonly stem: string
  readonly number?: number
}

/** A text without the separators at its ends. */
export function trimSeparators(text: string): string {
  let start = 0
  let end = text.length
  while (end > 0 && SEPARATOR.test(text[end - 1])) end--
  while (start < end && SEPARATOR.test(text[start])) start++
  return text.slice(start, end)
}

/** `digits` is how many of the trailing digits make the number, at most. */
export function splitName(name: string, digits = 15): NameParts {
  const base = name.trim().replace(EXTENSION, '')
  const tail = base.slice(-digits)
  const match = /\((\d+)\)$/.exec(tail) ?? /(\d+)$/.exec(tail)
  if (!match) return { base, stem: base }
  return { base, stem: trimSeparators(base.slice(0, -match[0].length)), number: Number(match[1]) }
}

/**
 * Adobe Animate appends four digits, from 0000, to a name that may itself end in one: attack2 gives attack20000. Gives
 * the `digits` of each name for `splitName`, where that matters.
 */
export function animateDigits(names: readonly string[]): (number | undefined)[] {
  const endings = new Set(names.map((name) => name.replace(EXTENSION, '').slice(-4)))
  const animate = endings.has('0000') && !endings.has('9999') && [...endings].every((ending) => /\d{4}/.test(ending))
  return names.map((name) => (animate && /[1-9]0*\d{4}$/.test(name.replace(EXTENSION, '').slice(-16)) ? 4 : undefined))
}

/** The last part of a path. */
export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** The name of a clip whose frames have only numbers: that of its image. */
export function defaultName(image = ''): string {
  return (!image.startsWith('data:') && splitName(fileName(image.replace(/\?.*/s, ''))).base) || 'default'
}

/** Gives out names, each once: a second `walk` becomes `walk_2`. It never makes up one of the `reserved`. */
export function createNamer(reserved: Iterable<string>): (name: string) => string {
  const taken = new Set(reserved)
  const counts = new Map<string, number>()
  return (name) => {
    let count = (counts.get(name) ?? 0) + 1
    while (count > 1 && taken.has(`${name}_${count}`)) count++
    counts.set(name, count)
    const unique = count > 1 ? `${name}_${count}` : name
    taken.add(unique)
    return unique
  }
}

/** Adds an item to the list under a key. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}
