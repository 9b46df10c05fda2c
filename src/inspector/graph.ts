// Each playing controller as a graph, with the ways out of the state that it is in.
import { Kind, nextTransition, type CompiledLibrary, type State, type Transition } from '../../components/library'
import { Flag } from '../../components/playback'
import { visit } from '../../components/store'
import { readPlaying } from '../../systems/solo/read'
import { conditionHolds } from '../../systems/tree/conditions'
import { travel } from '../commands/steer'
import { describeCondition, describeSpan } from '../events/trace-words'
import { html, setAttribute, setChildren, setText, svg } from './dom'
import { ANY, curveThrough, diagramOf, type Arrow, type Box } from './graph-layout'
import { perSubject, type Inspection, type Section, type Subject } from './inspection'

const MOST_EXITS = 12

function describeRules(library: CompiledLibrary, { conditions, exitTime }: Transition): string[] {
  const rules = conditions.map((condition) => describeCondition(library, condition))
  if (exitTime) rules.push(`at ${describeSpan(exitTime)}`)
  return rules.length > 0 ? rules : ['at once']
}

/** The first of the transitions that can leave a child, as many as are listed. */
function exitsOf(controller: State, slot: number): Transition[] {
  const exits: Transition[] = []
  for (let edge; exits.length < MOST_EXITS && (edge = nextTransition(controller, slot, edge));) exits.push(edge)
  return exits
}

function drawArrow(library: CompiledLibrary, { from, points, transitions }: Arrow): SVGElement {
  const [before, tip] = points.slice(-2)
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI
  const title = transitions.map((transition) => describeRules(library, transition).join(' and ')).join('\nor ')
  return svg(
    'g',
    { class: from === ANY ? 'arrow any' : 'arrow' },
    svg('title', {}, title),
    svg('path', { class: 'reach', d: curveThrough(points) }),
    svg('path', { class: 'line', d: curveThrough(points) }),
    svg('path', { class: 'tip', d: 'M0 0l-7 -3.2v6.4z', transform: `translate(${tip.x} ${tip.y}) rotate(${degrees})` }),
  )
}

function drawBox({ world, act }: Inspection, eid: number, controller: State, box: Box): SVGElement {
  const { slot, x, y, width, height, label } = box
  const shape = svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: slot === ANY ? 12 : 6 })
  const parts = [shape, svg('text', { x, y }, label)]
  if (slot === ANY) return svg('g', { class: 'box any' }, ...parts)

  const { name } = controller.children[slot].state
  const title = svg('title', {}, `Travel to ${name}${slot === 0 ? ', the entry' : ''}`)
  const node = svg(
    'g',
    { class: 'box', role: 'button', tabindex: 0, 'aria-label': `Travel to ${name}` },
    title,
    ...parts,
  )
  if (slot === 0) node.append(svg('circle', { cx: x - width / 2 + 5, cy: y - height / 2, r: 3.5 }))
  const go = () => act(() => travel(world, eid, name))
  node.addEventListener('click', go)
  node.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return
    event.preventDefault()
    go()
  })
  return node
}

function createDiagram(inspection: Inspection, { eid, library }: Subject, controller: State) {
  const { store } = inspection
  const diagram = diagramOf(controller)
  const boxes = diagram?.boxes.map((box) => ({ ...box, node: drawBox(inspection, eid, controller, box) })) ?? []
  const arrows = diagram?.arrows.map((arrow) => ({ ...arrow, node: drawArrow(library, arrow) })) ?? []
  const { x = 0, y = 0, width = 0, height = 0 } = diagram ?? {}
  const picture = diagram
    ? svg('svg', { viewBox: `${x} ${y} ${width} ${height}`, width }, ...[...arrows, ...boxes].map(({ node }) => node))
    : html('p', { class: 'note' }, `Too large to draw: ${controller.children.length} states.`)
  // Shrunk any further it could not be read, so it scrolls instead.
  picture.style.minWidth = `${width * 0.7}px`
  const status = html('span', { class: 'kind' })
  const exits = html('div', { class: 'exits' })
  const longest = controller.children.reduce((most, _, slot) => Math.max(most, exitsOf(controller, slot).length), 0)
  exits.style.setProperty('--rows', String(longest))
  const caption = html('p', { class: 'name' }, html('strong', {}, controller.name), status)
  const element = html('div', { class: 'controller' }, caption, html('div', { class: 'graph' }, picture), exits)

  let current: number | undefined
  let checks: (() => void)[] = []

  function drawExit(transition: Transition): HTMLElement {
    const rules = describeRules(library, transition).map((rule) => html('span', { class: 'rule' }, rule))
    transition.conditions.forEach((condition, i) => {
      checks.push(() => setAttribute(rules[i], 'data-holds', conditionHolds(visit(store, eid), condition)))
    })
    return html(
      'p',
      {},
      html('span', { class: 'goal' }, `→ ${controller.children[transition.to].state.name}`),
      ...rules,
    )
  }

  function enter(slot: number | undefined): void {
    const between = (from: number | undefined) => arrows.find((arrow) => arrow.from === from && arrow.to === slot)
    const taken = current === undefined ? undefined : (between(current) ?? between(ANY))
    for (const arrow of arrows) arrow.node.classList.toggle('taken', arrow === taken)
    for (const box of boxes) setAttribute(box.node, 'aria-current', box.slot === slot)
    const child = controller.children[slot ?? -1]
    checks = []
    exits.replaceChildren(...(slot === undefined ? [] : exitsOf(controller, slot).map(drawExit)))
    setText(status, child ? `in ${child.state.name}` : 'not playing')
    current = slot
  }
  enter(undefined)

  /** `slot` is that of the child that the controller is in, if it plays. */
  function update(slot: number | undefined): void {
    if (slot !== current) enter(slot)
    for (const check of checks) check()
  }
  return { element, update }
}

export function createGraph(inspection: Inspection): Section {
  const { store } = inspection
  const body = html('div')

  const viewOf = perSubject((subject) => {
    const diagrams = new Map<State, ReturnType<typeof createDiagram>>()
    let shown = subject.library.states.filter(({ kind }) => kind === Kind.Controller).slice(0, 1)
    return () => {
      const playing = new Map<State, number | undefined>()
      for (let one = readPlaying(visit(store, subject.eid)); one; one = one.after) {
        const { kind, state } = one.node
        if (kind === Kind.Controller && !(one.flags & Flag.Leaving)) playing.set(state, one.current?.node.slot)
      }
      // While another state plays over it, the last controller stays in view.
      if (playing.size > 0) shown = [...playing.keys()]
      const elements = shown.map((state) => {
        const diagram = diagrams.get(state) ?? createDiagram(inspection, subject, state)
        diagrams.set(state, diagram)
        diagram.update(playing.get(state))
        return diagram.element
      })
      setChildren(body, elements)
    }
  })

  return {
    title: 'Controller',
    body,
    applies: (subject) => subject?.library.hasControllers === true,
    update: (subject) => subject && viewOf(subject)(),
  }
}
