import { AnimationError, type Problem } from '../../components/error'
import { limits } from '../../components/limits'
import { show, suggest } from '../../components/suggest'

export type Path = readonly (string | number)[]

/** The problems of one definition, by their text, so that a state which plays in many places is reported once. */
export type Report = Map<string, Problem>

/** A definition with more than this is not read any further. */
const MOST_PROBLEMS = 200

function format(path: Path): string {
  const step = (key: string | number) =>
    typeof key === 'number' ? `[${key}]` : /^[\p{L}\p{N}_$-]{1,80}$/u.test(key) ? `.${key}` : `[${show(key)}]`
  return path.map(step).join('').replace(/^\./, '') || 'definition'
}

export function complain(report: Report, path: Path, message: string): undefined {
  const problem = { path: format(path), message }
  report.set(`${problem.path}: ${message}`, problem)
  if (report.size >= MOST_PROBLEMS) throw problemsError(report)
}

export function complainOfName(report: Report, path: Path, kind: string, name: string, names: Iterable<string>) {
  return complain(report, path, `no ${kind} ${show(name)}${suggest(name, names)}`)
}

export function problemsError(report: Report): AnimationError {
  const { size } = report
  const count = size === 1 ? 'a problem' : `${size}${size < MOST_PROBLEMS ? '' : ' or more'} problems`
  const message = [`The definition has ${count}:`, ...report.keys()].join('\n  ')
  return new AnimationError('invalid-definition', message, { problems: [...report.values()] })
}

/** Refuses at once: what is too large is not worth reading to its end. */
export function enforce(limit: keyof typeof limits, found: number, path: Path): void {
  if (found <= limits[limit]) return
  const problem = { path: format(path), message: `found ${found}, over the limit "${limit}" of ${limits[limit]}` }
  throw new AnimationError('limit-exceeded', `${problem.path}: ${problem.message}`, { problems: [problem] })
}
