// Reads an entity's playbacks into a puppet's voices.
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { readClock, readEntity } from '../../systems/read'
import type { Cast, CastLayer, Role } from './cast'
import { keepVoices } from './pose'
import { addVoice, type Puppet, type Voice } from './puppet'

/** An entity as its skeleton last saw it. */
export interface Follower {
  readonly eid: number
  readonly puppet: Puppet
  readonly cast: Cast
  /** `Flip` bits. */
  flip: number
  /** The entity's count of plays at the last pose. A playback with a higher serial has started since. */
  serial: number
}

/** Whether any clip on a layer has weight. */
function isHeard({ Animator, Playback, Group }: Store, { eid, cast }: Follower, layer: number): boolean {
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (cast.roles[Playback.node[row]] && Group.layer[Playback.group[row]] === layer && Playback.share[row] > 0)
      return true
  }
  return false
}

/** Puts a playback's voice at `place`: the one that it had in the last pose, or a new one whose time is NaN. */
function takeVoice(puppet: Puppet, place: number, row: number, serial: number, role: Role, layer: CastLayer): Voice {
  const { voices, count } = puppet
  let index = place
  for (; index < count; index++) {
    const voice = voices[index]
    if (voice.row === row && voice.serial === serial && voice.role === role && voice.layer === layer) break
  }
  const voice = index < count ? voices[index] : addVoice(puppet, role, layer)
  if (index === count) voice.time = NaN
  voice.row = row
  voice.serial = serial
  voices[index] = voices[place]
  return (voices[place] = voice)
}

/** Moves a voice to its playback's time. A `fresh` playback has come all the way from its start. */
function moveVoice(store: Store, voice: Voice, fresh: boolean): void {
  const { Playback, focus } = store
  const { row } = voice
  readClock(store, row)
  // A key counts as reached when a marker at its time does.
  const time = focus.seconds + EPSILON
  const reversed = (Playback.flags[Playback.clock[row]] & Flag.Reversed) !== 0
  const { pingpong } = focus.library.nodes[Playback.node[row]].track

  const known = !Number.isNaN(voice.time)
  const last = known ? voice.time : !fresh ? time : reversed ? voice.role.clip.duration : -1
  const lapped = known && focus.laps > voice.laps
  const wrapped = lapped && !pingpong
  voice.from = wrapped ? Math.max(last, time) : Math.min(last, time)
  voice.to = wrapped ? Math.min(last, time) : Math.max(last, time)

  // A seek or a restored snapshot has put the clock back, so what was remembered of the way here no longer holds.
  const against = !pingpong && !lapped && (reversed ? time - last : last - time) > EPSILON
  if (known && reversed === voice.reversed && (against || focus.laps < voice.laps)) {
    voice.turns.fill(0)
    voice.from = voice.to
  }
  voice.time = time
  voice.laps = focus.laps
  voice.reversed = reversed
}

/** Gives the puppet one voice for each of the entity's clips that has weight. */
export function follow(store: Store, follower: Follower): void {
  const { Animator, Playback, Group } = store
  const { eid, puppet, cast } = follower
  readEntity(store, eid)
  let count = 0
  let flip = 0
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    const role = cast.roles[Playback.node[row]]
    if (!role) continue
    const flags = Playback.flags[row]
    const layer = Group.layer[Playback.group[row]]
    const shown = (flags & Flag.Shown) !== 0
    // A clip that is about to fade in has no weight yet, but already shows its attachments.
    if (!(Playback.share[row] > 0 || (shown && isHeard(store, follower, layer)))) continue

    const node = store.focus.library.nodes[Playback.node[row]]
    const serial = Playback.serial[row]
    const voice = takeVoice(puppet, count++, row, serial, role, cast.layers[layer])
    voice.weight = Playback.share[row]
    voice.leads = shown && !(flags & (Flag.Outgoing | Flag.Leaving))
    moveVoice(store, voice, serial > follower.serial)
    if (shown && role.turns) flip = node.flip
  }
  keepVoices(puppet, count)
  if (count > 0) follower.flip = flip
  follower.serial = Animator.serial[eid]
}
