// Skirmish, with `fade: 0.1` in the library. The peer has no fades, and cuts.
//
// A sprite shows the new state's frame at once, so the sides still agree, except where a fighter goes back to a state that
// is fading out: ours resumes it, and the peer starts it again. So 2% of the frames and of the counts may differ. Every
// direction must agree, and some fighters must be in the middle of a fade.
import { checkFighters, fighterStates, fighterTextures } from '../support/fighters.js'
import { ourSkirmish, peerSkirmish } from './skirmish.js'

export default function fading(api, count) {
  const textures = fighterTextures()
  return {
    sides: {
      ours: () => ourSkirmish(api, count, textures, { fade: 0.1, states: fighterStates() }),
      peer: () => peerSkirmish(count, textures),
    },
    check(ours, peer) {
      checkFighters(ours, peer, { astray: 0.02 })
      const weights = Array.from(ours.eids, (eid) => api.getWeight(ours.world, eid, 'walk'))
      if (!weights.some((weight) => weight > 0 && weight < 1)) throw new Error('Nobody is fading.')
    },
  }
}
