/** What went wrong, in a form that code can test. The codes are stable; the messages are for people. */
export type AnimationErrorCode =
  | 'invalid-definition'
  | 'invalid-argument'
  | 'invalid-entity'
  | 'invalid-sheet'
  | 'invalid-snapshot'
  | 'unknown-name'
  | 'wrong-library'
  | 'wrong-type'
  | 'no-animator'
  | 'no-machine'
  | 'not-set-up'
  | 'reentrant-update'
  | 'load-failed'
  | 'limit-exceeded'
  | 'destroyed'

/** One fault in a definition or a file. */
export interface Problem {
  /** Where it is, like `states.swing.next`. */
  readonly path: string
  /** What was found, and what was expected. */
  readonly message: string
}

/** The class of every error that this package throws or reports. */
export class AnimationError extends Error {
  override readonly name = 'AnimationError'
  /** The kind of error. */
  readonly code: AnimationErrorCode
  /** Each fault of a definition or a file, with its place. Empty for other errors. */
  readonly problems: readonly Problem[]

  constructor(code: AnimationErrorCode, message: string, options?: { problems?: readonly Problem[]; cause?: unknown }) {
    super(message, options)
    this.code = code
    this.problems = options?.problems ?? []
  }
}
