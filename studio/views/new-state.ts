import { addState, duplicateState, freeStateName, type Kind, KINDS } from '../model/new-states'
import { edit, look, studio, type Tab } from '../model/studio'
import { focusSoon, type Markup, menu, type Option } from './fields'

/** Where each kind is edited. The others have their children among the settings. */
const TABS: Partial<Record<Kind, Tab>> = {
  frames: 'frames',
  curves: 'curves',
  linear: 'mixer',
  cartesian: 'mixer',
  polar: 'mixer',
  controller: 'graph',
}

function showNew(state: string, tab: Tab): void {
  look({ state, to: state, tab, event: undefined, search: '' })
  focusSoon('[aria-label="State name"]')
}

export function createState(kind: Kind): void {
  const name = freeStateName(studio.definition, KINDS[kind][1])
  edit((definition) => addState(definition, name, kind))
  showNew(name, TABS[kind] ?? 'timeline')
}

export function duplicate(name: string): void {
  const copy = freeStateName(studio.definition, name)
  edit((definition) => duplicateState(definition, name, copy))
  showNew(copy, studio.view.tab)
}

export function newStateMenu(): Markup {
  const kinds = (Object.keys(KINDS) as Kind[]).filter((kind) => kind !== 'frames' || studio.work.art?.kind !== 'spine')
  return menu(
    'New state',
    kinds.map((kind): Option<Kind> => [kind, KINDS[kind][0]]),
    createState,
  )
}
