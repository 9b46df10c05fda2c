import { AnimationError, type LibraryDefinition } from 'bitecs-animation'
import { compile } from './compile'

type Path = readonly (string | number)[]

function parsePath(text: string): Path {
  return [...text.matchAll(/\[(\d+|"(?:[^"\\]|\\.)*")\]|[^.[]+/g)].map(([step, inner]) =>
    inner ? JSON.parse(inner) : step,
  )
}

function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(
    (inner, key) => (inner instanceof Object && Object.hasOwn(inner, key) ? Reflect.get(inner, key) : undefined),
    value,
  )
}

/** A copy with another value at a path, or with none. */
function replaceAt(target: unknown, [key, ...rest]: Path, value?: unknown): unknown {
  const inner = rest.length > 0 ? replaceAt(valueAt(target, [key]), rest, value) : value
  if (Array.isArray(target)) return target.toSpliced(key as number, 1, ...(inner === undefined ? [] : [inner]))
  return Object.fromEntries(
    Object.entries({ ...(target as object), [key]: inner }).filter(([, each]) => each !== undefined),
  )
}

/** An event past its state's end moves to that end. Anything else goes, with the item of a list that it is in. */
function mend(definition: LibraryDefinition, path: Path): unknown {
  const [, , field, , key] = path
  const time = field === 'events' && (key === 'at' || key === 'until') ? valueAt(definition, path) : undefined
  if (time !== undefined && time !== '1x') return replaceAt(definition, path, '1x')
  const item = path.findIndex((step) => typeof step === 'number')
  let faulty = item < 0 ? path : path.slice(0, item + 1)
  while (valueAt(definition, faulty) === undefined) faulty = faulty.slice(0, -1)
  return faulty.length > 1 ? replaceAt(definition, faulty) : undefined
}

/** The nearest library that compiles. The compiler says what no longer fits, so the rules are in one place. */
export function repair(definition: LibraryDefinition): LibraryDefinition {
  for (;;) {
    try {
      compile(definition)
      return definition
    } catch (error) {
      const problem = error instanceof AnimationError ? error.problems[0] : undefined
      const mended = problem && mend(definition, parsePath(problem.path))
      if (!mended) throw error
      definition = mended as LibraryDefinition
    }
  }
}
