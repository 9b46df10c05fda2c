// What every adapter refuses, in the same words.
import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import type { Store } from '../../components/store'
import { show } from '../../components/suggest'
import { storeOf } from '../../components/world'

export function refuse(expected: string, found: unknown): never {
  throw new AnimationError('invalid-argument', `Expected ${expected}, found ${show(found)}.`)
}

/** Throws unless the adapter is still in use in the world that it was made for. */
export function checkAlive(world: World, store: Store, destroyed: boolean, adapter: string): void {
  if (destroyed || storeOf(world) !== store) throw new AnimationError('destroyed', `This ${adapter} was destroyed.`)
}
