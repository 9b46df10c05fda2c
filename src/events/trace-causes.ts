// The search through a trace for what caused what.
import { Kind, type Node } from '../../components/library'
import { show } from '../../components/suggest'
import { type Line, type TraceLog, lineAt, formatEntry } from './trace-log'

/** How many causes deep an answer goes. */
const DEEPEST_CAUSE = 6

/** An entity's latest line before `order` that passes a test. What came before its animator is not about it. */
function findBefore(log: TraceLog, order: number, eid: number, test: (line: Line) => boolean): Line | undefined {
  for (let line = lineAt(log, --order); line; line = lineAt(log, --order)) {
    if (line.entry.eid !== eid) continue
    if (test(line)) return line
    if (line.entry.kind === 'command' && line.entry.name === 'addAnimator') break
  }
  return undefined
}

/** Whether starting a node starts a state. A sequence or controller starts only its first child. */
function startsState({ state, kind, children }: Node, name: string): boolean {
  const started = kind >= Kind.Sequence && !state.keepState ? children.slice(0, 1) : children
  return state.name === name || started.some((child) => startsState(child, name))
}

/** The latest start of a state, or of any, and under it each of its causes. */
export function explain(log: TraceLog, eid: number, state: string | undefined): string {
  const isStart = ({ starts }: Line) => starts !== undefined && (state === undefined || startsState(starts, state))
  const start = findBefore(log, log.newest + 1, eid, isStart)
  if (!start) return `The trace holds no start of ${state === undefined ? 'a state' : show(state)} on entity ${eid}.`
  return explainLine(log, start)
}

export function explainLine(log: TraceLog, start: Line): string {
  const told = new Set<Line>()
  const tell = (line: Line | undefined, depth: number): string[] => {
    if (!line || told.has(line) || depth > DEEPEST_CAUSE) return []
    told.add(line)
    const { entry, needs = [], within } = line
    const facts = needs.map((key) => findBefore(log, entry.order, entry.eid, ({ gives }) => gives === key))
    const causes = [...facts, lineAt(log, within)].flatMap((cause) => tell(cause, depth + 1))
    return [formatEntry(entry, '  '.repeat(depth)), ...causes]
  }
  return tell(start, 0).join('\n')
}
