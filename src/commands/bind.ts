import type { Binding } from '../../components/binding'
import { AnimationError } from '../../components/error'
import { appendHops } from '../../components/hops'
import type { Channel, Parameter } from '../../components/library'
import { limits } from '../../components/limits'
import { createParameterColumns, type ParameterColumns } from '../../components/parameters'
import { enableShares } from '../../components/playback'
import { channelColumns } from '../../components/pose'
import { intern, type Store } from '../../components/store'
import { enableColumn } from '../../components/table'
import { hearActions } from '../events/actions'
import { compiledOf, type Library } from '../library/handles'

/** Makes room in a world for what a library uses, the first time that it is used there. */
export function bindLibrary(store: Store, source: Library): Binding {
  const library = compiledOf(source)
  const known = store.bindingOf.get(library)
  if (known) return known
  if (store.bindings.length > limits.libraries) {
    const message = `This world has reached the limit "libraries" of ${limits.libraries}. Define a library once, and share it.`
    throw new AnimationError('limit-exceeded', message)
  }

  const { Playback, angles } = store
  if (library.channels.length > 0 || library.hasSkeleton) enableShares(Playback)
  if (library.hasMixers) enableColumn(Playback, 'boost')
  if (library.states.some(({ keepState }) => keepState)) enableColumn(store.Animator, 'kept')
  while (angles.length < library.angles) angles.push(new Float64Array(Playback.capacity))
  if (library.cues.some((cue) => cue.actions.length > 0)) hearActions(store)
  store.layered ||= library.layers.length > 1

  const channels = library.channels.map((channel) => bindChannel(store, channel))
  const emitters: number[] = []
  const binding: Binding = {
    index: store.bindings.length,
    library,
    source,
    parameters: library.parameters.map((parameter) => bindParameter(store, parameter)),
    channels,
    lined: channels.filter((_, i) => !library.channels[i].color),
    layerIds: library.layers.map(({ name }) => intern(store, name)),
    emitters,
    firstHop: store.hops.count,
  }
  bindEmitters(store, binding, emitters)
  appendHops(store.hops, binding)
  store.bindings.push(binding)
  store.bindingOf.set(library, binding)
  return binding
}

export function parameterColumns({ Parameters, Animator }: Store, name: string): ParameterColumns {
  let columns = Parameters.get(name)
  if (!columns) Parameters.set(name, (columns = createParameterColumns(name, Animator.capacity)))
  return columns
}

function bindParameter(store: Store, { name, smoothTime }: Parameter): ParameterColumns {
  const columns = parameterColumns(store, name)
  if (smoothTime > 0) enableColumn(columns, 'velocity')
  return columns
}

function bindChannel(store: Store, { name, moves }: Channel) {
  const columns = channelColumns(store.PoseTable, name)
  columns.animated = true
  enableColumn(columns, 'line', 2)
  enableColumn(store.Animator, 'lineEnd')
  if (moves) enableColumn(columns, 'motion')
  return columns
}

/** Adds each node and its cues to the world's emitters, and lists where each node's begin. */
function bindEmitters(store: Store, binding: Binding, firsts: number[]): void {
  const { nodes, cues } = binding.library
  const layers = binding.library.layers.map(({ name }) => name)
  const valueIds = cues.map(({ value }) => (value === undefined ? 0 : store.values.push(value) - 1))
  for (const node of nodes) {
    const state = node.state.name
    const stateId = intern(store, state)
    firsts.push(store.emitters.length)
    for (const cue of [cues[0], ...node.state.cues]) {
      const { index, name, value } = cue
      const nameId = index && intern(store, name)
      store.emitters.push({ binding, node, cue, name, state, value, layers, nameId, stateId, valueId: valueIds[index] })
    }
  }
}
