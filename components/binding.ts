import type { CompiledLibrary } from './library'
import type { ParameterColumns } from './parameters'
import type { ChannelColumns } from './pose'

/** A library as one world uses it: where its parameters and channels live, and the ids of its names. */
export interface Binding {
  /** Its index in `Store.bindings`. */
  readonly index: number
  readonly library: CompiledLibrary
  /** The public object that the game passed in. */
  readonly source: object
  /** In the library's order. */
  readonly parameters: readonly ParameterColumns[]
  readonly channels: readonly ChannelColumns[]
  /** The channels that are not colours. */
  readonly lined: readonly ChannelColumns[]
  /** Ids in `Store.names`: of each node's state, each cue and each layer. */
  readonly nodeNames: Int32Array
  readonly cueNames: Int32Array
  readonly layerNames: Int32Array
  /** Each cue's index in `Store.values`. */
  readonly cueValues: Int32Array
}
