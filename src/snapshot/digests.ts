// Numbers that tell whether something is still what it was when a save was made. Each is worked out once.
import type { Binding } from '../../components/binding'
import { StopKind, type CompiledLibrary, type Node, type State } from '../../components/library'
import type { CompiledMachine } from '../../components/logic'
import { compiledOf, type Library } from '../library/handles'
import { digestOf } from './envelope'
import type { Source } from './format'

const digests = /* @__PURE__ */ new WeakMap<object, number>()

function remembered(key: object, describe: () => unknown): number {
  let digest = digests.get(key)
  if (digest === undefined) digests.set(key, (digest = digestOf(describe())))
  return digest
}

export function identifyLibrary(library: Library): Source {
  return { name: compiledOf(library).name ?? null, digest: remembered(library, () => library.definition) }
}

export function identifyMachine(machine: CompiledMachine): Source {
  return { name: machine.name ?? null, digest: remembered(machine, () => [...machine.states.keys()]) }
}

/** Covers all that a playing state's rows depend on, and nothing else in its library. */
export function shapeOf({ library, source }: Binding, state: State): number {
  const { states } = (source as Library).definition
  const definitionOf = (name: string | undefined): unknown[] => {
    const own = name === undefined ? undefined : library.stateByName.get(name)
    return own ? [own.name, states[own.name], definitionOf(states[own.name].extends)] : []
  }
  const shape = (node: Node): number =>
    digestOf([
      remembered(node.state.children, () => definitionOf(node.state.name)),
      remembered(node.track, () => node.track.firstStops.map((first) => lapOf(library, first))),
      node.children.map(shape),
    ])
  return remembered(state, () => shape(state.root))
}

/** The index of the last stop of the lap that starts at `first`. */
export function lastStop({ stops }: CompiledLibrary, first: number): number {
  while (stops[first].kind !== StopKind.Wrap && stops[first].kind !== StopKind.Never) first++
  return first
}

function lapOf(library: CompiledLibrary, first: number): number[] {
  return library.stops.slice(first, lastStop(library, first) + 1).flatMap(({ kind, at, open }) => [kind, at, open])
}
