import type { ActionDefinition, EventDefinition, Time } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { arrangeActions, orNothing, patch, setEvent } from '../model/edits'
import { range } from '../model/numbers'
import { BUILT_IN_ACTIONS, customActions, fieldsOf } from '../model/states'
import { attempt, edit, look, studio } from '../model/studio'
import { player } from '../preview/player'
import { removeEvent } from './event-lanes'
import { focusSoon, iconButton, type Markup, refusalAt, row, textInput, textRow } from './fields'
import { timeRow } from './time-fields'
import { valueEditor } from './value-editor'

type Actions = readonly ActionDefinition[]

function actionCard(actions: Actions, index: number, setActions: (actions: Actions) => void): Markup {
  const action = actions[index]
  const { call, args = [] } = action
  const id = `Action ${index + 1}`
  const order = range(actions.length)
  const set = (changes: Partial<ActionDefinition>) => setActions(actions.with(index, patch(action, changes)))
  const arrange = (indices: number[]) => () => attempt(id, () => setActions(arrangeActions(actions, indices)))
  const argument = (value: (typeof args)[number], i: number) => {
    const argumentId = `${id} argument ${i + 1}`
    const remove = () => attempt(argumentId, () => set({ args: orNothing(args.toSpliced(i, 1)) }))
    return html`<div class="line">
        ${valueEditor(argumentId, value, (entered = null) => set({ args: args.with(i, entered) }), index)}
        ${iconButton('close', `Remove ${argumentId.toLowerCase()}`, remove)}
      </div>
      ${refusalAt(argumentId)}`
  }
  const addArgument = () => {
    attempt(id, () => set({ args: [...args, ''] }))
    focusSoon(`[aria-label="${id} argument ${args.length + 1}"]`)
  }
  return html`<div class="card">
    <div class="line">
      ${textInput({ id, value: call, list: 'calls', className: 'call', enter: (call) => set({ call }) })}
      ${index > 0 ? iconButton('up', `Run ${id.toLowerCase()} earlier`, arrange(order.toSpliced(index - 1, 2, index, index - 1))) : nothing}
      ${iconButton('close', `Remove ${id.toLowerCase()}`, arrange(order.toSpliced(index, 1)))}
    </div>
    ${refusalAt(id)}${args.map(argument)}
    <button class="link" aria-label="Add an argument to ${id.toLowerCase()}" @click=${addArgument}>+ argument</button>
  </div>`
}

/** The selected marker or window. */
export function eventPanel(): Markup {
  const { definition, view } = studio
  const ref = view.event
  const event = ref && fieldsOf(definition, ref.state).events?.[ref.index]
  if (!ref || !event || view.tab !== 'timeline' || !player.timeline.chain.includes(ref.state)) return nothing
  const { name, at, until, value, actions = [] } = event
  const timing = player.timeline
  const kind = until === undefined ? 'marker' : 'window'
  const set = (changes: Partial<EventDefinition>) => edit((present) => setEvent(present, ref, changes))
  const setActions = (list: Actions) => set({ actions: orNothing(list) })
  const setAt = (time: Time | undefined) => set({ at: time ?? 0 })
  const addAction = () => {
    attempt('Actions', () => setActions([...actions, { call: 'playSound' }]))
    focusSoon(`[aria-label="Action ${actions.length + 1}"]`)
  }
  return html`<section class="event ${kind}">
    <h2><i class="swatch ${kind}"></i>${kind} ${iconButton('close', 'Deselect', () => look({ event: undefined }))}</h2>
    ${ref.state === view.state ? nothing : html`<p class="help">It belongs to ${ref.state} alone.</p>`}
    ${textRow('Name', { id: 'Event name', value: name, enter: (name) => set({ name }) }, 'What the game listens for.')}
    ${timeRow({ label: 'At', help: 'When it fires, or opens.', timing, value: at, set: setAt })}
    ${timeRow({ label: 'Until', help: 'When it closes. Left empty, it is a marker.', timing, value: until, set: (until) => set({ until }) })}
    ${row(
      'Value',
      'Event value',
      valueEditor('Event value', value, (value) => set({ value })),
      'Handed to the game with the event.',
    )}
    ${actions.length > 0 ? html`<h3>Actions, run in order${until === undefined ? '' : ' on opening and closing'}</h3>` : nothing}
    ${actions.map((_, i) => actionCard(actions, i, setActions))}${refusalAt('Actions')}
    <div class="line spread">
      <button title="Calls a function that the game registers, or play, stop or setParameter." @click=${addAction}>
        Add action
      </button>
      <button class="danger" @click=${() => attempt('Actions', () => removeEvent(ref))}>Delete ${kind}</button>
    </div>
    <datalist id="calls">
      ${[...customActions(definition), ...BUILT_IN_ACTIONS].map((call) => html`<option value=${call}></option>`)}
    </datalist>
  </section>`
}
