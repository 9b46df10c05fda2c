import { AnimationError, type AnimationErrorCode } from '../../components/error'
import { limits } from '../../components/limits'

/** Records something that was ambiguous or left out, at a place in the file. */
export type Warn = (path: string, message: string) => void

/** The most that a sheet may hold. The last five bound what a small file can make us build. */
export const LIMITS = {
  'bytes in a file': 64 * 1024 * 1024,
  'levels of nesting': 64,
  'objects, lists or elements in a file': 2_000_000,
  'characters in a name': 1024,
  pages: 256,
  frames: limits.frames,
  states: limits.states,
  'frames and markers in all clips': 2_000_000,
  'hitboxes on all frames': 2_000_000,
  'cels in a document': 250_000,
  'pixels in a document': 2 ** 26,
  'pixels drawn': 2 ** 28,
}

/** `hero.json: meta.size: …`, without the parts that are not known. */
export function placed(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(': ')
}

export function fail(path: string, message: string, code: AnimationErrorCode = 'invalid-sheet'): never {
  throw new AnimationError(code, placed(path, message), { problems: [{ path, message }] })
}

export function checkLimit(path: string, limit: keyof typeof LIMITS, count: number): void {
  if (count > LIMITS[limit]) fail(path, `over the limit of ${LIMITS[limit]} ${limit}`, 'limit-exceeded')
}

/** Runs a step, and puts the file's name before the message of any fault that it finds. */
export function inFile<Result>(file: string | undefined, step: () => Result): Result {
  try {
    return step()
  } catch (error) {
    if (!(error instanceof AnimationError)) throw error
    throw new AnimationError(error.code, placed(file, error.message), { problems: error.problems })
  }
}

/** Adds up what counts towards a limit, and refuses the amount that passes it. */
export function createBudget(limit: keyof typeof LIMITS): (path: string, count: number) => void {
  let spent = 0
  return (path, count) => checkLimit(path, limit, (spent += count))
}
