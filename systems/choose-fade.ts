// How long the fade into a state takes.
import { EPSILON } from '../components/limits'
import { Mode, pairKey, Unit, yardstick, type Node, type PairFade, type Span, type State } from '../components/library'
import type { Store } from '../components/store'
import { timeRemaining } from './ends'
import { fadeLayer, fadePlayback, weighFades } from './fades'
import { stopPlayback } from './lifecycle'
import { measure } from './measure'
import { nodeOf, shownIn } from './rows'
import { timekeeperOf } from './seek'

/** The library's fade for a pair of states, if it has one. */
export function findPair({ focus }: Store, from: State | undefined, to: State): PairFade | undefined {
  const { library } = focus
  const { pairs } = library
  if (pairs.size === 0) return undefined
  return (
    pairs.get(pairKey(library, from, to)) ??
    pairs.get(pairKey(library, undefined, to)) ??
    pairs.get(pairKey(library, from, undefined)) ??
    pairs.get(0)
  )
}

/** The fade that the request would take from one state, or from none, into another. */
export function fadeBetween(store: Store, from: State | undefined, to: State): Span | undefined {
  return store.request.fade ?? findPair(store, from, to)?.duration ?? to.fade ?? store.focus.library.fade
}

/** Sets `focus.duration` to the seconds of a fade into `node` that replaces what a group shows. */
export function measureFade(store: Store, fade: Span | undefined, group: number, node: Node): void {
  const { focus } = store
  focus.duration = 0
  if (fade?.unit === Unit.Remaining) {
    const outgoing = shownIn(store, group)
    if (!outgoing) return
    timeRemaining(store, outgoing)
    focus.duration = focus.value
  } else if (fade) {
    measure(focus, fade, yardstick(node).track)
    focus.duration = focus.seconds
  }
}

/** Shortens the fade into a layer's current playback to `fade`, if that ends it sooner. */
export function hastenFade(store: Store, row: number, fade: Span): void {
  const { Playback, Group, Fade, focus, request } = store
  const layer = Playback.group[row]
  const node = nodeOf(store, row)
  const running = Playback.fade[row] || Group.presence[layer]
  if (Fade.target[running] !== 1) return
  weighFades(store)
  measureFade(store, fade, layer, nodeOf(store, timekeeperOf(store, row)))
  const bySpeed = (request.fadeMode ?? node.state.fadeMode) === Mode.FixedSpeed
  const weight = Playback.fade[row] ? Playback.weight[row] : Fade.value[running]
  const duration = focus.duration * (bySpeed ? Math.max(0, 1 - weight) : 1)
  // An easing that runs ahead must not make the very same call look like a shorter one.
  const uneased = bySpeed ? focus.duration * (1 - Fade.from[running]) * (1 - Fade.progress[running]) : duration
  if (Math.max(duration, uneased) >= (1 - Fade.progress[running]) / Fade.rate[running] - EPSILON) return

  focus.duration = duration
  focus.easing = request.easing ?? Fade.easing[running]
  for (let other = Group.first[layer], next; other; other = next) {
    next = Playback.next[other]
    if (!Playback.fade[other] || (other !== row && Fade.target[Playback.fade[other]] !== 0)) continue
    focus.target = other === row ? 1 : 0
    if (other === row || duration > EPSILON) fadePlayback(store, other, other === row)
    else stopPlayback(store, other)
  }
  if (!Group.presence[layer]) return
  focus.value = Fade.value[Group.presence[layer]]
  focus.target = 1
  Group.presence[layer] = fadeLayer(store, Group.presence[layer], !Playback.fade[row])
}
