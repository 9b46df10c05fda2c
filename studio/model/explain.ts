import { AnimationError } from 'bitecs-animation'

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error))

/** Why an edit was refused, as one sentence to show beside its field. */
export function explain(error: unknown): string {
  const first = error instanceof AnimationError ? error.problems[0] : undefined
  // An edit can only name what exists, so a missing one is one that the edit would have removed.
  const exact = first?.message.replace(
    /^no (state|parameter|layer) (".*?")(;.*)?$/s,
    (_, kind, name) => `the ${kind} ${name} is needed at ${first.path}`,
  )
  const problem = exact?.replace(/\d+\.\d{5,}(?= s\b)/g, (seconds) => `${+Number(seconds).toFixed(4)}`)
  const text = problem ?? messageOf(error)
  return text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? '' : '.')
}
