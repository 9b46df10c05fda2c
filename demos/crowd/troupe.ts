import type { World } from 'bitecs'
import type { Container, Rectangle, Texture } from 'pixi.js'
import type { Art } from '../shared/art'
import type { Actors, Horde } from './horde'

/** What a way of animating the horde is given. */
export interface TroupeOptions {
  readonly world: World
  readonly horde: Horde
  readonly enemy: Art
  /** The hero's legs, and what he wears over them. */
  readonly hero: readonly Art[]
  readonly tree: Texture
  readonly bar: Container
  /** Of the hero and the enemies. */
  readonly scale: number
  readonly sortByY: boolean
  /** What the camera sees, if the rest is to be left out. */
  readonly cull: Rectangle | undefined
}

/** One way of animating and drawing the horde. */
export interface Troupe extends Actors {
  readonly view: Container
  /** The work of one frame, in order, by the name that its time is shown under. */
  readonly steps: Readonly<Record<string, (dt: number) => void>>
  pick(x: number, y: number): number | undefined
  destroy(): void
}
