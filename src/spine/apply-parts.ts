// Everything but bones and colours, through Spine's own timelines.
import { layerEnd, type Puppet, type Voice } from './puppet'
import { LANES, type Part } from './rig'
import { Blend } from './runtime'

/** The arguments of the next timeline, and what this pose has done to each property. All skeletons share it. */
class Pass {
  last = NaN
  time = NaN
  alpha = NaN
  /** The result of `weigh`. */
  reach = NaN
  /** By property: whether it has been set, and the part of its layer's weight that its value stands for. */
  set = new Uint8Array(0)
  covered = new Float64Array(0)
}

const pass = /* @__PURE__ */ new Pass()

/** With `out`, the timeline leaves what cannot be blended, like the bend of an IK constraint. */
function apply({ runtime, skeleton }: Puppet, { timeline }: Part, blend: Blend, out: boolean): void {
  const { last, time, alpha } = pass
  const mode = runtime.blends[blend]
  if (runtime.hasPoses) timeline.apply(skeleton, last, time, null, alpha, mode, blend === Blend.Add, out, false)
  else timeline.apply(skeleton, last, time, null, alpha, mode, out ? 1 : 0)
}

/** Before its first key, a timeline that starts from the setup pose gives just that. */
function reset(puppet: Puppet, part: Part): void {
  pass.time = -1
  pass.alpha = 1
  apply(puppet, part, Blend.Setup, false)
}

/** Sets `pass.reach` to the part's weight in the voice's mask, and tells whether it has any. */
function weigh({ layer: { mask } }: Voice, { bones }: Part): boolean {
  let reach = 0
  for (let i = 0; i < bones.length && reach < 1; i++) reach = Math.max(reach, mask[bones[i] * LANES])
  pass.reach = reach
  return reach > 0
}

/** Each property is set once, by the highest lead that keys it, because changing an attachment clears its deform. */
function applyStepped(puppet: Puppet, stage: number): void {
  const { voices, count } = puppet
  const { set } = pass
  for (let i = count - 1; i >= 0; i--) {
    const voice = voices[i]
    const parts = voice.role.clip.stepped[stage]
    for (let j = 0; voice.leads && j < parts.length; j++) {
      const part = parts[j]
      if (set[part.property] || voice.time < part.firstKey || !weigh(voice, part)) continue
      set[part.property] = 1
      pass.time = voice.time
      pass.alpha = 1
      apply(puppet, part, Blend.Setup, false)
    }
  }
  for (let i = 0; i < count; i++) {
    const parts = voices[i].role.clip.stepped[stage]
    for (let j = 0; j < parts.length; j++) {
      if (set[parts[j].property] || !weigh(voices[i], parts[j])) continue
      set[parts[j].property] = 1
      reset(puppet, parts[j])
    }
  }
}

function makeRoom(voice: Voice): void {
  const parts = voice.role.clip.blended
  for (let j = 0; j < parts.length; j++) {
    const part = parts[j]
    if (voice.time >= part.firstKey && weigh(voice, part)) pass.covered[part.property] -= voice.weight * pass.reach
  }
}

/** The same weighted mean as that of the lanes. */
function blendIn(puppet: Puppet, voice: Voice): void {
  const { set, covered } = pass
  const { additive } = voice.layer
  const parts = voice.role.clip.blended
  for (let j = 0; j < parts.length; j++) {
    const part = parts[j]
    if (!weigh(voice, part)) continue
    const keys = voice.time >= part.firstKey
    const fresh = !set[part.property]
    set[part.property] = 1
    if (fresh && (additive || !keys)) reset(puppet, part)
    if (!keys) continue

    const weight = voice.weight * pass.reach
    const total = (covered[part.property] += weight)
    pass.time = voice.time
    pass.alpha = additive || weight === 0 ? weight : total > weight ? weight / total : 1
    apply(puppet, part, additive ? Blend.Add : fresh ? Blend.Setup : Blend.Current, !voice.leads)
  }
}

function applyResets(puppet: Puppet, voice: Voice): void {
  const parts = voice.role.clip.resets
  for (let j = 0; j < parts.length; j++) {
    if (!weigh(voice, parts[j])) continue
    pass.last = voice.from
    pass.time = voice.to
    apply(puppet, parts[j], Blend.Current, false)
  }
}

/** Applies the timelines of the puppet's voices. */
export function applyParts(puppet: Puppet): void {
  const { voices, count } = puppet
  const properties = puppet.rig.properties.size
  if (properties > pass.set.length) {
    pass.set = new Uint8Array(properties)
    pass.covered = new Float64Array(properties)
  }
  for (let i = 0; i < properties; i++) {
    pass.set[i] = 0
    pass.covered[i] = 1
  }

  applyStepped(puppet, 0)
  applyStepped(puppet, 1)
  for (let first = 0, end; first < count; first = end) {
    end = layerEnd(puppet, first)
    for (let i = first; i < end; i++) makeRoom(voices[i])
    for (let i = first; i < end; i++) blendIn(puppet, voices[i])
  }
  for (let i = 0; i < count; i++) applyResets(puppet, voices[i])
}

function resetAll(puppet: Puppet, voice: Voice, parts: readonly Part[]): void {
  for (let j = 0; j < parts.length; j++) if (weigh(voice, parts[j])) reset(puppet, parts[j])
}

/** Returns what a voice's timelines key to the setup pose. */
export function releaseParts(puppet: Puppet, voice: Voice): void {
  const { stepped, blended } = voice.role.clip
  resetAll(puppet, voice, blended)
  resetAll(puppet, voice, stepped[1])
  resetAll(puppet, voice, stepped[0])
}
