import { AnimationError } from '../../components/error'
import type { CompiledLibrary, Layer, Parameter, State } from '../../components/library'
import { show, suggest } from '../../components/suggest'
import type { LibraryDefinition, ParameterType } from './definition'
import type { Registered } from './register'

/** A state of one library. Passing it in place of the name skips the look-up, and a typo fails to compile. */
export interface StateHandle<Name extends string = string> {
  readonly kind: 'state'
  readonly name: Name
}

/** A parameter of one library. It carries the parameter's type to `setParameter` and `getParameter`. */
export interface ParameterHandle<Name extends string = string, Type extends ParameterType = ParameterType> {
  readonly kind: 'parameter'
  readonly name: Name
  readonly type: Type
}

/** A layer of one library. */
export interface LayerHandle<Name extends string = string> {
  readonly kind: 'layer'
  readonly name: Name
}

/** A state: its name or alias in the entity's library, or its handle. */
export type StateRef = Registered<'state'> | StateHandle
/** A parameter: its name in the entity's library, or its handle. */
export type ParameterRef = Registered<'parameter'> | ParameterHandle
/** A layer: its name in the entity's library, or its handle. */
export type LayerRef = Registered<'layer'> | LayerHandle

/** A compiled definition. It is immutable, and can be shared by any number of entities and worlds. */
export interface Library<
  State extends string = string,
  Parameters extends Record<string, ParameterType> = Record<string, ParameterType>,
  Layer extends string = string,
> {
  readonly name: string | undefined
  /** Handles by name. An alias gives the handle of its state. */
  readonly states: { readonly [Name in State]: StateHandle }
  readonly parameters: { readonly [Name in keyof Parameters & string]: ParameterHandle<Name, Parameters[Name]> }
  readonly layers: { readonly [Name in Layer]: LayerHandle<Name> }
  /** A frozen copy of the definition that it was made from. */
  readonly definition: LibraryDefinition
}

const LIBRARY = Symbol('library')
const TARGET = Symbol('target')

interface Sealed<T = unknown> {
  readonly kind?: string
  readonly name?: string
  readonly [LIBRARY]?: CompiledLibrary
  readonly [TARGET]?: T
}

/** Freezes a library or a handle, with what it stands for hidden inside. */
export function seal<T extends object>(object: T, library: CompiledLibrary, target: unknown): T {
  return Object.freeze(Object.defineProperties(object, { [LIBRARY]: { value: library }, [TARGET]: { value: target } }))
}

export function compiledOf(library: Library): CompiledLibrary {
  const sealed = library as Sealed | undefined
  const compiled = sealed?.[LIBRARY]
  if (compiled && sealed[TARGET] === compiled) return compiled
  throw new AnimationError('invalid-argument', `Expected a library made by defineLibrary, found ${show(library)}.`)
}

export function describeLibrary({ name }: CompiledLibrary): string {
  return name === undefined ? "the entity's library" : `the library ${show(name)}`
}

/** The library that a handle belongs to; undefined for a name. */
export function ownerOf(ref: unknown): CompiledLibrary | undefined {
  return (ref as Sealed | undefined)?.[LIBRARY]
}

/** The name in a name or a handle, for where no one library is meant. */
export function nameIn(ref: unknown, kind: string): string {
  if (typeof ref === 'string') return ref
  const { name, kind: found } = (ownerOf(ref) ? ref : {}) as Sealed
  if (found === kind && name !== undefined) return name
  const what = found ? `a ${found}'s handle` : show(ref)
  throw new AnimationError('invalid-argument', `Expected the name or handle of a ${kind}, found ${what}.`)
}

function find<T>(library: CompiledLibrary, items: ReadonlyMap<string, T>, kind: string, ref: unknown): T {
  const handle = ref as Sealed<T> | undefined
  const item =
    typeof ref === 'string' ? items.get(ref) : handle?.[LIBRARY] === library && handle.kind === kind && handle[TARGET]
  if (item) return item

  const name = nameIn(ref, kind)
  const place = describeLibrary(library)
  throw typeof ref === 'string'
    ? new AnimationError('unknown-name', `No ${kind} ${show(name)} in ${place}${suggest(name, items.keys()) || '.'}`)
    : new AnimationError(
        'wrong-library',
        `The handle of the ${kind} ${show(name)} is of another library, not ${place}.`,
      )
}

export function findState(library: CompiledLibrary, ref: StateRef): State {
  return find(library, library.stateByName, 'state', ref)
}

/** Comparing this many names is quicker than hashing one. */
const FEW = 8

export function findParameter(library: CompiledLibrary, ref: ParameterRef): Parameter {
  const { parameters } = library
  for (let i = 0; typeof ref === 'string' && i < FEW && i < parameters.length; i++) {
    if (parameters[i].name === ref) return parameters[i]
  }
  return find(library, library.parameterByName, 'parameter', ref)
}

export function findLayer(library: CompiledLibrary, ref: LayerRef): Layer {
  return find(library, library.layerByName, 'layer', ref)
}
