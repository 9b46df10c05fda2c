import type { CurveKey } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { guard } from 'lit-html/directives/guard.js'
import { addCurve, isColor, KNOWN_CHANNELS, setCurve, showColor } from '../model/clips'
import { customEasings, EASINGS } from '../model/compile'
import { setState } from '../model/edits'
import { parseNumber, round } from '../model/numbers'
import { fieldsOf, own } from '../model/states'
import { attempt, edit, look, studio } from '../model/studio'
import { showTime, snapTime, stepFrom, toSeconds, unitOf } from '../model/times'
import { sampleCurve } from '../preview/curves'
import { player } from '../preview/player'
import { AXIS, handle, lane, playhead, ruler, timeAt } from './axis'
import { iconButton, type Markup, named, refusalAt, row, selectRow, textInput, textRow } from './fields'
import { timeRow } from './time-fields'

/** Pixels from a lane's lowest value to its highest. */
const HEIGHT = 48

type Keys = readonly CurveKey[]

const clipFields = () => fieldsOf(studio.definition, player.timeline.clip)
const isClip = () => (clipFields().type ?? 'clip') === 'clip'

/** Sets a curve's keys, and selects one of them wherever its time puts it. */
function setKeys(channel: string, keys: Keys, selected?: CurveKey): void {
  const { timeline } = player
  edit((definition) => setCurve(definition, timeline.clip, channel, keys, timeline))
  const index = own(clipFields().curves, channel)?.indexOf(selected as CurveKey) ?? -1
  if (index >= 0 || !selected) look({ key: selected && { channel, index } })
}

function plot(samples: readonly number[], color: boolean, share: (value: number) => number): Markup {
  if (color)
    return html`<i class="plot" style="background: linear-gradient(90deg, ${samples.map(showColor).join()})"></i>`
  const points = samples.map((value, i) => `${i},${round(1 - share(value))}`).join(' ')
  return html`<svg class="plot" viewBox="0 0 ${samples.length - 1} 1" preserveAspectRatio="none">
    <polyline points=${points} />
  </svg>`
}

function curveLane(channel: string, keys: Keys): Markup {
  const { timeline, span } = player
  const color = isColor(studio.definition, channel)
  const values = keys.map(([, value]) => (color ? 0 : Number(value)))
  const [least, most] = [Math.min(...values), Math.max(...values)]
  const size = most - least || 1
  const share = (value: number) => (most > least ? (value - least) / size : 0.5)
  const samples = () => sampleCurve(keys, color, timeline, span)

  const addKey = (event: MouseEvent) => {
    const seconds = timeAt(event)
    const all = samples()
    const value = all[Math.round((seconds / span) * (all.length - 1))] ?? all[0]
    const key: CurveKey = [snapTime(seconds, 's', timeline, false), color ? showColor(value) : round(value)]
    attempt(AXIS, () => setKeys(channel, [...keys, key], key))
  }
  const keyHandle = ([time, value, ...easing]: CurveKey, index: number) => {
    const move = (seconds: number, fine: boolean, lift = 0) => {
      const lifted = color || !lift ? value : round(Number(value) + (lift / HEIGHT) * size, size < 0.2 ? 4 : 2)
      const key: CurveKey = [snapTime(seconds, unitOf(time), timeline, fine), lifted, ...easing]
      setKeys(channel, keys.with(index, key), key)
    }
    const selected = studio.view.key?.channel === channel && studio.view.key.index === index
    return html`<div class="key-track" style="top: ${round((1 - share(values[index])) * HEIGHT)}px">
      ${handle({
        label: `Key ${index + 1} of ${channel}`,
        className: `marker ${selected ? 'chosen' : ''}`,
        seconds: toSeconds(time, timeline),
        text: `${color ? showColor(value) : value} at ${showTime(time)}`,
        move,
        step: (steps) => stepFrom(time, steps, timeline),
        select: () => look({ key: { channel, index } }),
        remove: () => setKeys(channel, keys.toSpliced(index, 1)),
      })}
    </div>`
  }
  const remove = () => attempt(AXIS, () => setKeys(channel, []))
  const label = html`<div class="line">
    <b>${channel}</b>${iconButton('close', `Remove the curve ${channel}`, remove)}
  </div>`
  const content = html`<div class="curve" title="Curve ${channel}" @dblclick=${addKey}>
      ${guard([JSON.stringify([keys, timeline.edges]), span, color], () => plot(samples(), color, share))}
    </div>
    ${keys.map(keyHandle)}`
  return lane(label, content, 'curve-lane')
}

export function curvesTab(): Markup {
  if (!isClip()) return html`<div class="empty"><p>Choose a clip to give it curves.</p></div>`
  const { timeline } = player
  const { curves = {} } = clipFields()
  const add = (text: string) => {
    const channel = text.trim()
    if (!channel) return
    edit((definition) => addCurve(definition, timeline.clip, channel, timeline))
    look({ key: { channel, index: 0 } })
  }
  const channels = Object.keys({ ...KNOWN_CHANNELS, ...studio.definition.channels }).filter(
    (name) => !own(curves, name),
  )
  const adder = html`${textInput({ id: 'Add a curve', value: '', placeholder: 'Add a curve…', list: 'channels', enter: add })}
    <datalist id="channels">${channels.map((name) => html`<option value=${name}></option>`)}</datalist>`
  const help = html`<p class="help">
    Name a channel, such as y, tint or flash. Double-click a curve for another key, and drag a key in time and value.
  </p>`
  return html`<div class="lanes">
      <div class="lanes-head">${ruler()}</div>
      ${Object.entries(curves).map(([channel, keys]) => curveLane(channel, keys))}${lane(adder, help, 'adder-lane')}
      ${playhead()}
    </div>
    ${refusalAt(AXIS, 'Add a curve')}`
}

function keyRows(channel: string, keys: Keys, index: number): Markup {
  const [time, value, easing = 'linear'] = keys[index]
  const set = (at: CurveKey[0], to: CurveKey[1], shape: string) => {
    const key: CurveKey = shape === 'linear' ? [at, to] : [at, to, shape]
    setKeys(channel, keys.with(index, key), key)
  }
  const setColor = (text: string) => set(time, text.trim() as `#${string}`, easing)
  const picked = ({ target }: Event) => attempt('Key value', () => setColor((target as HTMLInputElement).value))
  const valueField = isColor(studio.definition, channel)
    ? html`${textInput({ id: 'Key value', value: showColor(value), enter: setColor })}
        <input type="color" aria-label="Key colour" .value=${showColor(value)} @change=${picked} />`
    : textInput({ id: 'Key value', value: `${value}`, enter: (text) => set(time, parseNumber(text), easing) })
  const easings = named([...EASINGS, ...customEasings(studio.definition)])
  return html`${timeRow({ label: 'Key', help: "The key's time.", timing: player.timeline, value: time, set: (at = 0) => set(at, value, easing) })}
  ${row('Value', 'Key value', valueField)}
  ${selectRow('Leaves', easing, easings, (shape) => set(time, value, shape), 'The easing from this key to the next.')}`
}

/** The selected key, and the length of a clip that has only curves. */
export function keyPanel(): Markup {
  const { tab, key } = studio.view
  if (tab !== 'curves' || !isClip()) return nothing
  const { curves, frames, animation, length } = clipFields()
  const keys = key && own(curves, key.channel)
  const rows = key && keys?.[key.index] ? keyRows(key.channel, keys, key.index) : undefined
  const enter = (text: string) =>
    edit((definition) =>
      setState(definition, player.timeline.clip, { length: text.trim() ? parseNumber(text) : undefined }),
    )
  const field = { id: 'Length in seconds', value: `${length ?? ''}`, placeholder: 'to its last key', enter }
  const lengthRow = frames || animation !== undefined ? undefined : textRow('Length', field, 'In seconds.')
  if (!rows && !lengthRow) return nothing
  return html`<section class="event">
    <h2>Curves <small>${rows && key?.channel}</small></h2>
    ${rows}${lengthRow}
  </section>`
}
