import type { World } from 'bitecs'
import type { Container } from 'pixi.js'
import type { Art } from '../shared/art'
import type { Fighters, Perform } from './wander'

/** What a way of animating the fighters is given. */
export interface TroupeOptions {
  readonly world: World
  readonly fighters: Fighters
  /** By team. They all have the same frames. */
  readonly skins: readonly Art[]
  readonly scale: number
  readonly sortByY: boolean
}

/** One way of animating and drawing the fighters. */
export interface Troupe {
  readonly view: Container
  readonly perform: Perform
  /** The work of one frame, in order, by the name that its time is shown under. */
  readonly steps: Readonly<Record<string, (dt: number) => void>>
  destroy(): void
}
