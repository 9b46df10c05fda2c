// The layers, and on each the tree of states that have influence.
import { AnimatorFlag } from '../../components/animator'
import type { Layer } from '../../components/library'
import { visit, type Entity } from '../../components/store'
import { readPlaying } from '../../systems/solo/read'
import { layerRow, layerWeight } from '../../systems/tree/layers'
import { weighPlaying } from '../../systems/tree/read'
import { getFacing } from '../commands/facing'
import { currentState } from '../commands/getters'
import { play, queue } from '../commands/play'
import { stop } from '../commands/transport'
import { button, createBar, html, setChildren, setText } from './dom'
import { perSubject, type Inspection, type Section, type Subject } from './inspection'
import { createPlaybackRow } from './playback-row'

/** Beyond the first number, playbacks without weight are left out; beyond the second, all are. */
const MANY_ROWS = 16
const MOST_ROWS = 100

function createLayerRow(layer: Layer) {
  const notes = html('span', { class: 'kind' })
  const weight = createBar('weight')
  const amount = html('span', { class: 'number' })
  const label = html('span', { class: 'name' }, html('strong', {}, layer.name), notes)
  const element = html('div', { class: 'layer', role: 'listitem' }, label, weight.element, amount)

  function update(entity: Entity, isEmpty: boolean): void {
    const { Group, Queued } = entity.store
    const row = layerRow(entity.store, entity.eid, layer.index)
    const queued = []
    for (let next = Group.queue[row]; next; next = Queued.next[next])
      queued.push(entity.library.states[Queued.state[next]].name)
    const kind = `${layer.additive ? 'additive ' : ''}${layer.mask ? 'masked ' : ''}layer`
    setText(notes, kind + (queued.length > 0 ? ` · queued: ${queued.join(', ')}` : isEmpty ? ' · empty' : ''))
    const value = layerWeight(entity, row)
    weight.set(value)
    setText(amount, value.toFixed(2))
    element.classList.toggle('faint', isEmpty)
  }
  return { element, update }
}

function createPlayer({ world, act }: Inspection, { eid, library }: Subject): HTMLElement {
  const { states, layers } = library
  const children = new Set(states.flatMap((state) => state.children.map((child) => child.state)))
  const choice = html('select', { 'aria-label': 'State to play' })
  const inner = html('optgroup', { label: 'Inside other states' })
  for (const state of states)
    (children.has(state) ? inner : choice).append(html('option', { value: state.index }, state.name))
  if (children.size > 0) choice.append(inner)
  const current = library.stateByName.get(currentState(world, eid) ?? '')
  if (current) choice.value = String(current.index)
  const options = layers.map(({ name, index }) => html('option', { value: index }, name))
  const layer = html(
    'select',
    { 'aria-label': 'Layer to play on' },
    html('option', { value: -1 }, 'its layer'),
    ...options,
  )
  layer.hidden = layers.length === 1

  const start = (command: typeof play) => () =>
    act(() => {
      const { name, startTime } = states[Number(choice.value)]
      // A second press must show the state again, but a start time of its own still counts.
      command(world, eid, name, { layer: layers[Number(layer.value)]?.name, startTime: startTime ? undefined : 0 })
    })
  const stopAll = button('Stop', 'Stop', () => act(() => stop(world, eid)))
  const buttons = [button('Play', 'Play', start(play)), button('Queue', 'Queue', start(queue)), stopAll]
  return html('div', { class: 'player' }, choice, layer, ...buttons)
}

function describePose({ world, store }: Inspection, { eid, library }: Subject): string {
  const { frame, flipX, flipY, channels } = store.PoseTable
  const parts = [frame[eid] < 0 ? 'no frame' : `frame ${frame[eid]}`, `facing ${getFacing(world, eid)}`]
  if (flipX[eid] || flipY[eid]) parts.push(`flip ${flipX[eid] ? 'x' : ''}${flipY[eid] ? 'y' : ''}`)
  parts.push(`speed ${Number(store.Animator.speed[eid].toFixed(2))}×`)
  if (store.Animator.flags[eid] & AnimatorFlag.Frozen)
    parts.push(`frozen for ${store.Animator.thaw[eid].toFixed(2)}\u00a0s`)
  for (const { name, color } of library.channels) {
    const value = channels.get(name)?.values[eid] ?? 0
    parts.push(`${name}\u00a0${color ? `#${(value | 0).toString(16).padStart(6, '0')}` : value.toFixed(2)}`)
  }
  return parts.join(' · ')
}

export function createTree(inspection: Inspection): Section {
  const { store } = inspection
  const body = html('div')

  const viewOf = perSubject((subject) => {
    const { eid, library } = subject
    const layers = library.layers.map(createLayerRow)
    const list = html('div', { class: 'tree', role: 'list' })
    const pose = html('p', { class: 'note pose' })
    let rows = new Map<string, ReturnType<typeof createPlaybackRow>>()
    let longest = 0
    body.replaceChildren(createPlayer(inspection, subject), list, pose)

    return () => {
      setText(pose, describePose(inspection, subject))
      const entity = visit(store, eid)
      const first = readPlaying(entity)
      weighPlaying(entity, first)
      const previous = rows
      const lines: Element[] = []
      rows = new Map()
      let playing = first
      layers.forEach((layer, index) => {
        layer.update(entity, playing?.layer !== index)
        lines.push(layer.element)
        for (; playing?.layer === index; playing = playing.after) {
          if (rows.size >= (playing.weight === 0 ? MANY_ROWS : MOST_ROWS)) continue
          const { node } = playing
          let key = `${index} ${node.index}`
          while (rows.has(key)) key += '+'
          const view = previous.get(key) ?? createPlaybackRow(inspection, eid, node)
          rows.set(key, view)
          view.update(playing, first)
          lines.push(view.element)
        }
      })
      setChildren(list, lines)
      // Rows come and go with every fade. The list never shrinks, so what is under it holds still.
      longest = Math.max(longest, Math.min(lines.length, MANY_ROWS))
      list.style.setProperty('--rows', String(longest))
    }
  })

  return { title: 'Playing', body, applies: Boolean, update: (subject) => subject && viewOf(subject)() }
}
