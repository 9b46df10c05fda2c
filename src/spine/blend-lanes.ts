// Bones and colours: for each lane, the weighted mean of the clips that key it, over the layers beneath.
import { EPSILON } from '../../components/limits'
import { Property, type BonePose, type SlotPose } from './objects'
import { layerEnd, type Puppet, type Voice } from './puppet'
import { isScale, LANE_BITS, LANES, type Rig } from './rig'
import { sampleTracks, type Tracks } from './tracks'

/** Room for one pose in the making. All skeletons share it. */
class Mix {
  /** By lane: its value so far, and the part of its layer's weight that this value stands for. */
  values = new Float64Array(0)
  covered = new Float64Array(0)
  /** The lanes that some clip has a track for, as a list and as marks. */
  list = new Int32Array(0)
  count = 0
  listed = new Uint8Array(0)
  /** The tracks of one layer's clips, end to end. */
  samples = new Float64Array(0)
}

const mix = /* @__PURE__ */ new Mix()

function reserve(lanes: number, samples: number): void {
  if (samples > mix.samples.length) mix.samples = new Float64Array(samples * 2)
  if (lanes <= mix.values.length) return
  mix.values = new Float64Array(lanes)
  mix.covered = new Float64Array(lanes)
  mix.list = new Int32Array(lanes)
  mix.listed = new Uint8Array(lanes)
}

/** Starts the lanes of these tracks at the setup pose, and has them written. Without a mask, all of them. */
function claim({ lanes }: Tracks, setup: Float64Array, mask: Float64Array | undefined): void {
  const { values, covered, list, listed } = mix
  let { count } = mix
  for (let track = 0; track < lanes.length; track++) {
    const lane = lanes[track]
    if (listed[lane] || (mask && mask[lane] === 0)) continue
    listed[lane] = covered[lane] = 1
    values[lane] = setup[lane]
    list[count++] = lane
  }
  mix.count = count
}

function claimVoice({ role: { clip, travel }, layer: { mask } }: Voice, setup: Float64Array): void {
  claim(clip.tracks, setup, mask)
  if (travel && mask[travel.bone * LANES] > 0) claim(travel.tracks, setup, undefined)
}

/** Takes a clip's weight from the pose beneath, in the lanes that it keys by now. */
function makeRoom(voice: Voice, offset: number): void {
  const { covered, samples } = mix
  const { lanes } = voice.role.clip.tracks
  const { weight } = voice
  const { mask } = voice.layer
  for (let track = 0; track < lanes.length; track++) {
    const lane = lanes[track]
    if (!Number.isNaN(samples[offset + track])) covered[lane] -= weight * mask[lane]
  }
}

/** Moves each lane towards a clip by its part of the weight so far, which in the end gives the weighted mean. */
function blendIn(voice: Voice, offset: number, { colors, setup }: Rig): void {
  const { values, covered, samples } = mix
  const { lanes } = voice.role.clip.tracks
  const { turns, leads } = voice
  const { mask, additive } = voice.layer
  for (let track = 0; track < lanes.length; track++) {
    const lane = lanes[track]
    const weight = voice.weight * mask[lane]
    let sample = samples[offset + track]
    if (weight === 0 || Number.isNaN(sample)) continue

    const total = (covered[lane] += weight)
    const property = lane < colors ? lane & (LANES - 1) : Property.Rgb
    let value = values[lane]
    if (additive && property !== Property.Rgb) values[lane] = value + (sample - setup[lane]) * weight
    else if (total - weight < EPSILON) {
      values[lane] = sample
      if (property === Property.Rotate) turns[lane >> LANE_BITS] = 0
    } else if (property === Property.Rotate) {
      // The short way at first, then the way nearest to the last, so that passing 180° does not pop. Remembering it
      // to the half turn decides a jump in a clip as AnimationState does.
      const last = turns[lane >> LANE_BITS]
      const turn = sample - value - Math.ceil((sample - value - last) / 360 - 0.5) * 360
      turns[lane >> LANE_BITS] = Math.round(turn / 180) * 180
      values[lane] = value + (turn * weight) / total
    } else {
      // A mirrored bone does not shrink through zero: it takes the lead's side at once.
      if (isScale(property) && leads) value = Math.abs(value) * Math.sign(sample)
      else if (isScale(property)) sample = Math.abs(sample) * Math.sign(value)
      values[lane] = value + ((sample - value) * weight) / total
    }
  }
}

function undoTravel(voice: Voice, setup: Float64Array): void {
  const { travel } = voice.role
  if (!travel) return
  const { lanes } = travel.tracks
  const weight = voice.weight * voice.layer.mask[travel.bone * LANES]
  sampleTracks(travel.tracks, voice, mix.samples, 0)
  for (let track = 0; track < lanes.length; track++) {
    mix.values[lanes[track]] += (mix.samples[track] - setup[lanes[track]]) * weight
  }
}

function blendLayer({ voices, rig }: Puppet, first: number, end: number): void {
  for (let i = first, offset = 0; i < end; offset += voices[i++].role.clip.tracks.lanes.length) {
    claimVoice(voices[i], rig.setup)
    sampleTracks(voices[i].role.clip.tracks, voices[i], mix.samples, offset)
    makeRoom(voices[i], offset)
  }
  for (let i = first, offset = 0; i < end; offset += voices[i++].role.clip.tracks.lanes.length) {
    blendIn(voices[i], offset, rig)
  }
  for (let i = first; i < end; i++) undoTravel(voices[i], rig.setup)
}

function writeBone(bone: BonePose, lane: number): void {
  const value = mix.values[lane]
  const property = lane & (LANES - 1)
  if (property === Property.Rotate) bone.rotation = value
  else if (property === Property.X) bone.x = value
  else if (property === Property.Y) bone.y = value
  else if (property === Property.ScaleX) bone.scaleX = value
  else if (property === Property.ScaleY) bone.scaleY = value
  else if (property === Property.ShearX) bone.shearX = value
  else bone.shearY = value
}

function writeColor(slot: SlotPose, lane: number): void {
  const value = Math.min(1, Math.max(0, mix.values[lane]))
  const color = lane & 4 ? slot.darkColor : slot.color
  const component = lane & 3
  if (!color) return
  if (component === 0) color.r = value
  else if (component === 1) color.g = value
  else if (component === 2) color.b = value
  else color.a = value
}

function writeClaimed({ bones, slots, rig: { colors } }: Puppet): void {
  const { list, listed, count } = mix
  mix.count = 0
  for (let i = 0; i < count; i++) {
    const lane = list[i]
    listed[lane] = 0
    if (lane < colors) writeBone(bones[lane >> LANE_BITS], lane)
    else writeColor(slots[(lane - colors) >> LANE_BITS], lane)
  }
}

/** Writes the lanes that the puppet's voices key, and no others. */
export function blendLanes(puppet: Puppet): void {
  const lanes = puppet.rig.setup.length
  reserve(lanes, lanes * puppet.count)
  for (let first = 0, end; first < puppet.count; first = end) blendLayer(puppet, first, (end = layerEnd(puppet, first)))
  writeClaimed(puppet)
}

/** Returns the lanes that a voice keys to the setup pose. */
export function releaseLanes(puppet: Puppet, voice: Voice): void {
  reserve(puppet.rig.setup.length, 0)
  claimVoice(voice, puppet.rig.setup)
  writeClaimed(puppet)
}
