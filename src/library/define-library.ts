import { checkShape } from './check-shape'
import { compile } from './compile'
import type { LibraryDefinition, ParameterDefinition, StateDefinition } from './definition'
import { seal, type Library } from './handles'
import { problemsError, type Report } from './report'
import { PARAMETER_TYPES } from './schema'

/** A definition in which the keys give the names, and every other use of a name must be one of them. */
type InferredDefinition<
  State extends string,
  Alias extends string,
  Parameters extends Record<string, ParameterDefinition>,
  Layer extends string,
> = Omit<LibraryDefinition<NoInfer<State | Alias>, string, Layer>, 'states' | 'aliases' | 'parameters'> & {
  readonly states: {
    readonly [Name in State]: StateDefinition<
      NoInfer<State | Alias>,
      NoInfer<keyof Parameters & string>,
      NoInfer<Layer>
    >
  }
  readonly aliases?: { readonly [Name in Alias]: NoInfer<State> }
  readonly parameters?: Parameters
}

/**
 * Checks a definition and compiles it into a library. The names of its states, parameters and layers are inferred.
 * Throws an `AnimationError` whose `problems` list every fault.
 */
export function defineLibrary<
  State extends string,
  Alias extends string = never,
  const Parameters extends Record<string, ParameterDefinition> = Record<never, never>,
  Layer extends string = 'base',
>(
  definition: InferredDefinition<State, Alias, Parameters, Layer>,
): Library<State | Alias, { [Name in keyof Parameters]: Parameters[Name]['type'] }, Layer>
export function defineLibrary(input: unknown): Library {
  const report: Report = new Map()
  const definition = checkShape(input, report)
  if (!definition) throw problemsError(report)
  const compiled = compile(definition, report)
  if (report.size > 0) throw problemsError(report)

  const handles = new Map<object, object>()
  const handlesOf = <T extends { name: string }>(
    kind: string,
    items: ReadonlyMap<string, T>,
    more?: (item: T) => object,
  ) => {
    const byName = Object.create(null)
    for (const [name, item] of items) {
      byName[name] = handles.get(item) ?? seal({ kind, name: item.name, ...more?.(item) }, compiled, item)
      handles.set(item, byName[name])
    }
    return Object.freeze(byName)
  }
  const library = {
    name: compiled.name,
    states: handlesOf('state', compiled.stateByName),
    parameters: handlesOf('parameter', compiled.parameterByName, ({ type }) => ({ type: PARAMETER_TYPES[type] })),
    layers: handlesOf('layer', compiled.layerByName),
    definition,
  }
  return seal(library, compiled, compiled)
}
