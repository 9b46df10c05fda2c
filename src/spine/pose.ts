import { applyParts, releaseParts } from './apply-parts'
import { blendLanes, releaseLanes } from './blend-lanes'
import type { Puppet } from './puppet'

/** Ends the voices from `count` on. What they keyed returns to the setup pose, and from then on is the game's. */
export function keepVoices(puppet: Puppet, count: number): void {
  while (puppet.count > count) {
    const voice = puppet.voices[--puppet.count]
    releaseLanes(puppet, voice)
    releaseParts(puppet, voice)
  }
}

/** Gives the skeleton the local pose of the puppet's voices. */
export function pose(puppet: Puppet): void {
  blendLanes(puppet)
  applyParts(puppet)
}
