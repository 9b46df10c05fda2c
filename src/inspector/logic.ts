import type { CompiledMachine } from '../../components/logic'
import { bufferedState, forceEnter, logicState, tryReenter } from '../fsm/commands'
import { button, html, setAttribute, setText } from './dom'
import type { Inspection, Section } from './inspection'

const MOST_STATES = 200

/** The states of the entity's machine for game logic, with the current one lit. */
export function createLogic(inspection: Inspection): Section {
  const { world, store, act } = inspection
  const states = html('div', { class: 'chips' })
  const note = html('p', { class: 'note' })
  let shown: CompiledMachine | undefined
  let chips: { name: string; node: HTMLElement }[] = []

  function machineOf(): CompiledMachine | undefined {
    const { eid, gone } = inspection
    return eid === undefined || gone ? undefined : store.logic?.machines[store.logic.table.machine[eid]]
  }

  function enter(name: string, forced: boolean): void {
    const eid = inspection.eid as number
    if (forced) forceEnter(world, eid, name)
    else if (!tryReenter(world, eid, name)) throw new Error(`Entering ${name} was refused. With Shift it is forced.`)
  }

  function update(): void {
    const machine = machineOf()
    const eid = inspection.eid as number
    if (machine !== shown) {
      chips = [...(machine?.states.values() ?? [])].slice(0, MOST_STATES).map(({ name, priority }) => {
        const node = button(`Enter ${name}`, name, ({ shiftKey }) => act(() => enter(name, shiftKey)))
        if (priority) node.append(html('sup', { title: 'Priority' }, String(priority)))
        return { name, node }
      })
      states.replaceChildren(...chips.map(({ node }) => node))
      shown = machine
    }
    const current = logicState(world, eid)
    const buffered = bufferedState(world, eid)
    for (const { name, node } of chips) {
      setAttribute(node, 'aria-current', name === current)
      node.classList.toggle('buffered', name === buffered)
    }
    const left = store.logic?.table.timeout[eid].toFixed(2)
    setText(note, buffered === undefined ? 'Nothing buffered' : `Buffered: ${buffered}, ${left} s left`)
  }

  return { title: 'Logic', body: html('div', {}, states, note), applies: () => machineOf() !== undefined, update }
}
