import type { Curve } from '../../components/curves'
import { Flip, type Channel, type Clip, type Layer } from '../../components/library'
import { isFlash, KNOWN_CHANNELS } from '../../components/pose'
import { show } from '../../components/suggest'
import { secondsOn } from '../../systems/tree/track'
import type { ChannelDefinition, CurveKey } from './definition'
import { entriesOf, spend, type Draft, type Mutable } from './draft'
import { complain, complainOfName, type Path } from './report'
import { lackFor, toSpan } from './span'

/** A channel of the library, added on first use if it is a known one. */
export function channelOf(draft: Draft, name: string, definition?: ChannelDefinition): Mutable<Channel> {
  const { channels, library, report } = draft
  let channel = channels.get(name)
  if (channel) return channel

  const usual = definition && isFlash(name) ? undefined : KNOWN_CHANNELS.get(name)
  const known = name === 'rotation' ? 'angle' : usual === 0xffffff ? 'color' : usual !== undefined && 'number'
  const kind = known || definition?.kind
  if (name === 'flash') library.flashes = !definition
  if (definition?.kind && definition.kind !== kind) {
    complain(report, ['channels', name, 'kind'], `found ${show(definition.kind)}, expected ${show(kind)}`)
  }
  const last = [...channels.values()].at(-1)
  const color = kind === 'color'
  const initial = definition?.default ?? usual ?? (color ? 0xffffff : 0)
  channel = {
    name,
    color,
    angle: kind === 'angle' ? library.angles++ : -1,
    lane: last ? last.lane + (last.color ? 3 : 1) : 0,
    initial: valueFor(draft, color, initial, ['channels', name, 'default']),
    moves: false,
  }
  channels.set(name, channel)
  return channel
}

function valueFor(draft: Draft, color: boolean, value: number | string, path: Path): number {
  const number = typeof value === 'string' ? parseInt(value.slice(1), 16) : value
  if (color ? (number & 0xffffff) !== number : typeof value === 'string') {
    complain(draft.report, path, `found ${show(value)}, expected ${color ? 'a colour, 0 to 0xffffff' : 'a number'}`)
  }
  return number
}

/** A value as its lanes: itself, or red, green and blue. */
function split(channel: Channel, value: number): number[] {
  return channel.color ? [value >> 16, (value >> 8) & 255, value & 255] : [value]
}

/** The length of `measure` is infinite for a clip whose length comes from its keys. */
export function compileCurves(
  draft: Draft,
  curves: Readonly<Record<string, readonly CurveKey[]>> | undefined,
  measure: Pick<Clip, 'length' | 'edges'>,
  statePath: Path,
): Curve[] {
  return entriesOf(curves).flatMap(([name, keys]) => {
    const path = [...statePath, 'curves', name]
    const channel = channelOf(draft, name)
    if (keys.length === 0) complain(draft.report, path, 'found no keys, expected at least one')
    spend(draft, keys.length, path)

    const times: number[] = []
    const values: number[][] = []
    const easings: number[] = []
    keys.forEach(([time, value, easing], i) => {
      const span = toSpan(time)
      const lack = lackFor(span, measure)
      const seconds = secondsOn(span, measure)
      const before = times.at(-1) ?? 0
      if (lack) complain(draft.report, [...path, i], `found ${show(time)}, but the clip has no ${lack}`)
      else if (seconds < before - 1e-12) {
        complain(
          draft.report,
          [...path, i],
          `found a key at ${seconds} s after one at ${before} s, expected them sorted`,
        )
      }
      times.push(Math.max(seconds, before))
      values.push(split(channel, valueFor(draft, channel.color, value, [...path, i, 1])))
      easings.push(draft.library.easingByName.get(easing ?? 'linear') ?? 0)
    })

    return (values[0] ?? []).map((_, part) => {
      return {
        lane: channel.lane + part,
        angle: channel.angle,
        times,
        values: values.map((lanes) => lanes[part]),
        easings,
      }
    })
  })
}

/** The sign of root motion in a mirrored direction: across the mirror it goes the other way, and so does a turn. */
export function signOf({ channels }: Draft, curve: Curve, flip: number): number {
  const is = (name: string) => channels.get(name)?.lane === curve.lane
  const negated = is('x')
    ? flip & Flip.X
    : is('y')
      ? flip & Flip.Y
      : is('rotation') && (flip === Flip.X || flip === Flip.Y)
  return negated ? -1 : 1
}

/** Closes the list of channels, once every state has been read, and applies the layers' masks to it. */
export function finishChannels(draft: Draft): void {
  const { library, definition } = draft
  const channels = (library.channels = [...draft.channels.values()])
  const byLane = (value: (channel: Channel) => number[]) => Float64Array.from(channels.flatMap(value))
  library.restingLanes = byLane((channel) => split(channel, channel.initial))

  const names = [...KNOWN_CHANNELS.keys(), ...Object.keys(definition.channels ?? {})]
  for (const layer of library.layers as Mutable<Layer>[]) {
    const { mask } = layer
    layer.lanes = byLane((channel) => split(channel, 0).fill(mask ? (mask.get(channel.name) ?? 0) : 1))
    // With a skeleton any other name may be a bone, which only the adapter can know.
    for (const name of mask && !library.hasSkeleton ? mask.keys() : []) {
      if (!names.includes(name)) complainOfName(draft.report, ['layers', layer.index, 'mask'], 'channel', name, names)
    }
  }
}
