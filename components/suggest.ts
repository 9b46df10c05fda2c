import { distance } from 'fastest-levenshtein'

/** A value as an error message shows it: quoted, and cut short if it is long. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value)
  if (Array.isArray(value)) return 'a list'
  if (typeof value === 'function') return 'a function'
  return typeof value === 'object' && value ? 'an object' : String(value)
}

/** `; did you mean "idle"?` when one of `names` is a near miss for `name`, and otherwise nothing. */
export function suggest(name: string, names: Iterable<string>): string {
  const typed = name.toLowerCase()
  let best = ''
  let least = Math.min(4, typed.length)
  for (const candidate of names) {
    if (Math.abs(candidate.length - typed.length) >= least) continue
    const other = candidate.toLowerCase()
    const edits = distance(typed, other)
    // Three edits join unrelated words, unless they begin alike.
    if (edits < least && (edits < 3 || other.startsWith(typed.slice(0, 4)))) {
      least = edits
      best = `; did you mean ${show(candidate)}?`
    }
  }
  return best
}
