// The chosen entity's recent events and the rest of its trace, newest first.
import { explainLine } from '../events/trace-causes'
import { describeEntry, clearLog, lineAt, type Line, type TraceLog } from '../events/trace-log'
import { button, html, setChildren, setPressed, setText } from './dom'
import type { Inspection, Section } from './inspection'

const FILTERS = {
  event: 'Events',
  transition: 'Transitions',
  command: 'Commands',
  parameter: 'Parameters',
  logic: 'Logic',
}
type Filter = keyof typeof FILTERS

const MOST_ROWS = 60
/** Milliseconds between redraws: nobody reads faster. */
const PERIOD = 100
/** What a game sets on every tick. Of a run of these, only the latest of each is listed. */
const STEERING = ['setParameter', 'setFacing', 'setSpeed', 'seek']

function filterOf({ entry }: Line): Filter {
  return entry.kind === 'command' && entry.name.endsWith('Parameter') ? 'parameter' : entry.kind
}

function recentLines(log: TraceLog, hidden: ReadonlySet<Filter>): Line[] {
  const lines: Line[] = []
  const run = new Set<string | undefined>()
  for (let line = lineAt(log, log.newest); line && lines.length < MOST_ROWS; line = lineAt(log, line.entry.order - 1)) {
    if (hidden.has(filterOf(line))) continue
    if (line.entry.kind !== 'command' || !STEERING.includes(line.entry.name)) run.clear()
    else if (run.has(line.gives)) continue
    else run.add(line.gives)
    lines.push(line)
  }
  return lines
}

export function createTraceView(inspection: Inspection): Section {
  const hidden = new Set<Filter>()
  const list = html('div', { class: 'trace', role: 'group', 'aria-label': 'Trace, newest first', tabindex: 0 })
  let rows = new Map<Line, { element: HTMLElement; text: HTMLElement }>()
  let drawn: { log: TraceLog; version: number; at: number } | undefined

  const redrawAfter = (change: (log: TraceLog) => void) => () =>
    inspection.act(() => {
      if (inspection.log) change(inspection.log)
      drawn = undefined
    })
  const filters = Object.entries(FILTERS).map(([key, label]) => {
    const kind = key as Filter
    const node = button(
      `Show ${label.toLowerCase()}`,
      label,
      redrawAfter(() => hidden.delete(kind) || hidden.add(kind)),
    )
    node.className = `filter ${kind}`
    return { kind, node }
  })
  const stacks = button(
    'Record call stacks',
    'Stacks',
    redrawAfter(({ settings }) => (settings.stacks = !settings.stacks)),
  )
  const clear = button('Clear the trace', 'Clear', redrawAfter(clearLog))
  const hint = html('span', { class: 'note' })

  list.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return
    const from = event.target as Element
    const next =
      from === list
        ? list.firstElementChild
        : event.key === 'ArrowDown'
          ? from.nextElementSibling
          : from.previousElementSibling
    if (next instanceof HTMLElement) next.focus()
    event.preventDefault()
  })

  function createRow(log: TraceLog, line: Line) {
    const text = html('span', { class: 'text' })
    const time = html('span', { class: 'number' }, line.entry.time.toFixed(2))
    const element = html('button', { type: 'button', class: `entry ${filterOf(line)}`, tabindex: -1 }, time, text)
    element.addEventListener('click', () => inspection.tell('Why did this happen?', explainLine(log, line)))
    return { element, text }
  }

  function update(): void {
    const { log } = inspection
    if (!log) return
    for (const { kind, node } of filters) setPressed(node, !hidden.has(kind))
    setPressed(stacks, log.settings.stacks)
    // The list holds still while it is being read.
    const held = drawn?.log === log && rows.size > 0 && list.matches(':hover, :focus-within')
    setText(hint, held ? 'Held while you read it' : 'Choose a line to see its causes')
    if (held || (drawn?.log === log && (drawn.version === log.version || performance.now() - drawn.at < PERIOD))) return

    drawn = { log, version: log.version, at: performance.now() }
    rows = new Map(recentLines(log, hidden).map((line) => [line, rows.get(line) ?? createRow(log, line)]))
    for (const [{ entry }, { text }] of rows) setText(text, describeEntry(entry))
    setChildren(
      list,
      Array.from(rows.values(), ({ element }) => element),
    )
  }

  const chips = html('div', { class: 'chips' }, ...filters.map(({ node }) => node))
  const body = html('div', {}, chips, list, html('div', { class: 'under' }, hint, stacks, clear))
  return { title: 'Events and trace', body, applies: () => inspection.log !== undefined, update }
}
