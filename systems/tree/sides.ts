// Side-on art: a library with `faces` is mirrored while its entity faces the other way.
import { AnimatorFlag } from '../../components/animator'
import { include } from '../../components/entity-set'
import { Flip, type Node } from '../../components/library'
import type { Entity, Store } from '../../components/store'

/** Remembers the side that an entity faces: 1 for right and −1 for left. 0 leaves it. */
export function setSide({ Animator, bindings, dirty }: Store, eid: number, side: number): void {
  if (side === 0 || side < 0 === ((Animator.flags[eid] & AnimatorFlag.Leftward) !== 0)) return
  Animator.flags[eid] ^= AnimatorFlag.Leftward
  if (bindings[Animator.library[eid]].library.faces !== 0) include(dirty, eid)
}

export function isMirrored({ Animator, eid }: Entity, { faces }: Node): boolean {
  return faces !== 0 && faces > 0 === ((Animator.flags[eid] & AnimatorFlag.Leftward) !== 0)
}

/** The `Flip` bits that a clip is shown with. */
export function flipFor(entity: Entity, node: Node): number {
  return isMirrored(entity, node) ? node.flip ^ Flip.X : node.flip
}

/** Negates `x` and `rotation`, which have just been blended, for an entity that is flipped. */
export function mirrorChannels({ library, binding, eid }: Entity): void {
  for (let i = 0; i < library.channels.length; i++) {
    const { name } = library.channels[i]
    const { values } = binding.channels[i]
    if (name === 'x' || name === 'rotation') values[eid] = 0 - values[eid]
  }
}
