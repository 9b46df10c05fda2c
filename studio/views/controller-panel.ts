import type { Condition, TransitionDefinition } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { orNothing, patch, setState } from '../model/edits'
import { ANY } from '../model/fades'
import { placesOf, setTransitions } from '../model/graph'
import { parseNumber } from '../model/numbers'
import { conditionOn, isNumeric } from '../model/parameters'
import { fieldsOf, own, realName } from '../model/states'
import { attempt, edit, look, studio } from '../model/studio'
import { showTime } from '../model/times'
import { timelineOf } from '../preview/timeline'
import {
  checkbox,
  iconButton,
  type Markup,
  menu,
  named,
  type Option,
  refusalAt,
  select,
  selectRow,
  textInput,
} from './fields'
import { fadeRow, timeRow } from './time-fields'

const SIGNS = ['==', '!=', '>', '>=', '<', '<='] as const
/** A new transition waits for its state's end, until it is given a condition. */
const AT_THE_END = '1x'

type Transitions = readonly TransitionDefinition[]

const change = (how: (transitions: Transitions) => Transitions) =>
  edit((definition) => setTransitions(definition, studio.view.state, how))
const typeOf = (parameter: string) => own(studio.definition.parameters, parameter)?.type

export function describeTransition({ from, to, when = [], exitTime }: TransitionDefinition): string {
  const reasons = [
    ...when.map((each) => each.join(' ')),
    ...(exitTime === undefined ? [] : [`at ${showTime(exitTime)}`]),
  ]
  return `${from === ANY ? 'any state' : from} to ${to}: ${reasons.join(', ') || 'at once'}`
}

export function addTransition(from: string, to: string): void {
  const ends = from === ANY || timelineOf(studio.library, from).length < Infinity
  change((all) => [...all, { from, to, ...(ends && { exitTime: AT_THE_END }) }])
  look({ transition: (fieldsOf(studio.definition, studio.view.state).transitions ?? []).length - 1 })
}

export function removeTransition(index: number): void {
  change((all) => all.toSpliced(index, 1))
  look({ transition: undefined })
}

function conditionLine(condition: Condition, id: string, set: (condition?: Condition) => void): Markup {
  const [name, sign = '==', value = true] = condition
  const truths: Option<boolean>[] = [
    [true, 'is true'],
    [false, 'is false'],
  ]
  const test = isNumeric(typeOf(name))
    ? html`${select(`${id} comparison`, sign, named(SIGNS), (chosen) => set([name, chosen, value]))}
      ${textInput({ id: `${id} value`, value: `${value}`, enter: (text) => set([name, sign, parseNumber(text)]) })}`
    : typeOf(name) === 'bool'
      ? select(`${id} value`, (sign === '==') === value, truths, (on) => set(on ? [name] : [name, '==', false]))
      : nothing
  const names = named(Object.keys(studio.definition.parameters ?? {}))
  return html`<div class="line">
      ${select(id, name, names, (chosen) => set(conditionOn(chosen, typeOf(chosen))))}${test}
      ${iconButton('close', `Remove ${id.toLowerCase()}`, () => attempt(id, () => set()))}
    </div>
    ${refusalAt(id, `${id} comparison`, `${id} value`)}`
}

function transitionPanel(transition: TransitionDefinition, index: number, states: Option<string>[]): Markup {
  const { definition, library } = studio
  const { when = [], exitTime, fade, interruptible = true, reenter = false } = transition
  const [from, to] = [transition.from, transition.to].map((name) => realName(definition, name))
  const set = (changes: Partial<TransitionDefinition>) => change((all) => all.with(index, patch(transition, changes)))
  const addCondition = (name: string) =>
    set({
      when: [...when, conditionOn(name, typeOf(name))],
      exitTime: when.length === 0 && exitTime === AT_THE_END ? undefined : exitTime,
    })
  const setCondition = (i: number) => (condition?: Condition) =>
    set({ when: orNothing(condition ? when.with(i, condition) : when.toSpliced(i, 1)) })
  const earlier = () => {
    attempt('Transition', () => change((all) => all.toSpliced(index - 1, 2, transition, all[index - 1])))
    look({ transition: index - 1 })
  }
  const parameters = named(Object.keys(definition.parameters ?? {}))
  return html`<section class="event">
    <h2>Transition ${index + 1} ${iconButton('close', 'Deselect', () => look({ transition: undefined }))}</h2>
    ${selectRow('From', from, [[ANY, 'any state'], ...states], (from) => set({ from }))}
    ${selectRow('To', to, states, (to) => set({ to }))}
    <h3>Conditions, which must all hold</h3>
    ${when.map((condition, i) => conditionLine(condition, `Condition ${i + 1}`, setCondition(i)))}
    ${parameters.length > 0 ? menu('Add a condition', parameters, addCondition) : html`<p class="help">Add a parameter first.</p>`}
    ${timeRow({ label: 'Exit', help: 'It waits for this time of the state that it leaves.', timing: timelineOf(library, from === ANY ? to : from), value: exitTime, set: (exitTime) => set({ exitTime }) })}
    ${fadeRow({ label: 'Fade', help: "The transition's own fade.", timing: timelineOf(library, to), value: fade, set: (fade) => set({ fade }) })}
    ${checkbox('Another may interrupt its fade', interruptible, (on) => set({ interruptible: on && undefined }))}
    ${from === ANY ? checkbox('May restart the present state', reenter, (on) => set({ reenter: on || undefined })) : nothing}
    <div class="line spread">
      <button title="The first whose conditions hold is taken." ?disabled=${index === 0} @click=${earlier}>
        Try earlier
      </button>
      <button class="danger" @click=${() => attempt('Transition', () => removeTransition(index))}>
        Delete transition
      </button>
    </div>
    ${refusalAt('Transition')}
  </section>`
}

/** The selected transition, or else the controller's own settings. */
export function controllerPanel(): Markup {
  const { definition, view } = studio
  const { type, entry = '', transitions = [], keepState = false } = fieldsOf(definition, view.state)
  if (type !== 'controller' || view.tab !== 'graph') return nothing
  const states = named([...placesOf(definition, view.state).keys()].filter((name) => name !== ANY))
  const { transition = -1 } = view
  if (transitions[transition]) return transitionPanel(transitions[transition], transition, states)
  const first = realName(definition, entry)
  const setEntry = (entry: string) =>
    edit((present) =>
      setState(
        setTransitions(present, view.state, (all) => all),
        view.state,
        { entry },
      ),
    )
  const keep = (on: boolean) => edit((present) => setState(present, view.state, { keepState: on || undefined }))
  return html`<section>
    <h2>Controller</h2>
    ${selectRow('Entry', first, states, setEntry, 'The state that it starts in.')}
    ${checkbox('Starts again where it was stopped', keepState, keep)}
    ${menu('Add a transition to', states, (to) => addTransition(first, to))}
  </section>`
}
