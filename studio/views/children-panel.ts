// The states inside a directional set, a sequence or a manual mixer.
import type { Direction } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { DIRECTIONS } from '../model/directions'
import { patch, setState } from '../model/edits'
import { type Child, type Fields, fieldsOf, realName } from '../model/states'
import { attempt, edit, studio } from '../model/studio'
import { parseFade, showTime } from '../model/times'
import {
  checkbox,
  iconButton,
  type Markup,
  menu,
  type Option,
  refusalAt,
  row,
  select,
  selectRow,
  textInput,
} from './fields'
import { numericParameters } from './parameters'
import { stateOptions } from './state-list'

type Set = (changes: Fields) => void

const LAYOUTS: Option<readonly Direction[]>[] = [
  [['right', 'left'], 'left and right'],
  [['down', 'up'], 'up and down'],
  [['right', 'down', 'left', 'up'], 'four'],
  [['downRight', 'downLeft', 'upLeft', 'upRight'], 'four diagonals'],
  [DIRECTIONS, 'eight'],
]

function directionRows({ directions = {} }: Fields, set: Set, states: Option<string>[]): Markup {
  const present = DIRECTIONS.filter((direction) => directions[direction] !== undefined)
  const setLayout = (layout: readonly Direction[] = present) =>
    set({ directions: Object.fromEntries(layout.map((each) => [each, directions[each] ?? directions[present[0]]])) })
  const directionRow = (direction: Direction) => {
    const given = directions[direction] ?? ''
    const side = typeof given === 'string' ? { state: given } : given
    const setSide = (changes: Partial<typeof side>) => {
      const changed = patch(side, changes)
      set({ directions: { ...directions, [direction]: Object.keys(changed).length > 1 ? changed : changed.state } })
    }
    const id = `State facing ${direction}`
    const controls = html`${select(id, realName(studio.definition, side.state), states, (state) => setSide({ state }))}
    ${checkbox('flip', side.flipX ?? false, (on) => setSide({ flipX: on || undefined }), `Mirror ${direction}`)}`
    return row(direction, id, controls)
  }
  const [layout] = LAYOUTS.find(([each]) => `${each}` === `${present}`) ?? []
  return html`${selectRow('Faces', layout, LAYOUTS, setLayout)}${present.map(directionRow)}`
}

function childRows({ type, children = [] }: Fields, set: Set, states: Option<string>[]): Markup {
  const childRow = (child: Child, i: number) => {
    const id = `Child ${i + 1}`
    const setChild = (changes: Partial<Child>) => set({ children: children.with(i, patch(child, changes)) })
    const arrange = (list: readonly Child[]) => () => attempt(id, () => set({ children: list }))
    const detail =
      type === 'manual'
        ? select(`${id} weight`, child.parameter, numericParameters(), (parameter) => setChild({ parameter }))
        : textInput({
            id: `${id} fade`,
            value: child.fade === undefined ? '' : showTime(child.fade),
            placeholder: 'fade',
            enter: (text) => setChild({ fade: parseFade(text, 's') }),
          })
    return html`<div class="line">
        ${select(id, realName(studio.definition, child.state), states, (state) => setChild({ state }))}${detail}
        ${iconButton('up', `Move child ${i + 1} up`, arrange(children.toSpliced(i - 1, 2, child, children[i - 1])), i === 0)}
        ${iconButton('close', `Remove child ${i + 1}`, arrange(children.toSpliced(i, 1)), children.length === 1)}
      </div>
      ${refusalAt(id, `${id} weight`, `${id} fade`)}`
  }
  const add = (state: string) =>
    set({ children: [...children, patch<Child>({ state }, { parameter: children[0].parameter })] })
  return html`${children.map(childRow)}${menu('Add a child', states, add)}`
}

export function childrenPanel(name: string): Markup {
  const fields = fieldsOf(studio.definition, name)
  const rows = { directional: directionRows, sequence: childRows, manual: childRows }[fields.type as string]
  if (!rows) return nothing
  const set: Set = (changes) => edit((definition) => setState(definition, name, changes))
  const states = stateOptions().filter(([state]) => state !== name)
  return html`<section class="inside">
    <h2>Inside it</h2>
    ${rows(fields, set, states)}
  </section>`
}
