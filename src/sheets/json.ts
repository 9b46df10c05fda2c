import { show } from '../../components/suggest'
import { lineAt } from './decode'
import { checkLimit, fail, LIMITS } from './problems'

/** Hears of a key that an object has twice, of which `JSON.parse` would keep the last in silence. */
type OnRepeat = (key: string, parent: string | undefined, position: number) => void

function endOfString(text: string, start: number): number {
  let i = start + 1
  while (i < text.length && text[i] !== '"') i += text[i] === '\\' ? 2 : 1
  return i
}

/** Checks the limits before anything is built, and looks for repeated keys. Gives the levels still open at the end. */
function scan(text: string, onRepeat: OnRepeat): number {
  const open: { keys?: Set<string>; key?: string; entries: number }[] = []
  let containers = 0
  let start = 0
  let end = 0
  for (let i = 0; i < text.length; i++) {
    const character = text[i]
    if (character === '"') {
      start = i
      i = end = endOfString(text, i)
    } else if (character === '{' || character === '[') {
      checkLimit('', 'objects, lists or elements in a file', ++containers)
      const depth = open.push({ entries: 1 })
      if (depth > LIMITS['levels of nesting']) checkLimit(lineAt(text, i), 'levels of nesting', depth)
    } else if (character === '}' || character === ']') {
      open.pop()
    } else if (character === ',' && open.length) {
      checkLimit(open.at(-2)?.key?.slice(0, 80) ?? '', 'frames', ++open[open.length - 1].entries)
    } else if (character === ':' && open.length && start < end) {
      const level = open[open.length - 1]
      const key = (level.key = text.slice(start + 1, end))
      const keys = (level.keys ??= new Set())
      if (keys.has(key)) onRepeat(key, open.at(-2)?.key, start)
      keys.add(key)
      start = end
    }
  }
  return open.length
}

/** Where V8's message puts a fault: it gives a position, or quotes ten characters either side. Otherwise NaN. */
function positionOf(message: string, text: string): number {
  const quoted = /, (\.\.\.)?"(.*)"(\.\.\.)? is not valid/s.exec(message)
  if (quoted) return quoted[1] ? text.indexOf(quoted[2]) + 10 : 0
  return Number(/position (\d+)/.exec(message)?.[1])
}

/** `JSON.parse`, with a message that names the line and the cause. */
export function parseJson(text: string, onRepeat: OnRepeat): unknown {
  if (!/^\s*[{[]/.test(text)) fail('line 1', `expected the content of a JSON file, found ${show(text.trimStart())}`)
  const unclosed = scan(text, onRepeat)
  try {
    return JSON.parse(text)
  } catch (error) {
    const { message } = error as Error
    const position = positionOf(message, text)
    if (unclosed && !(position < text.trimEnd().length)) {
      fail(lineAt(text, text.length), 'the JSON ends too early; the file is cut off')
    }
    return fail(position >= 0 ? lineAt(text, position) : '', `not valid JSON (${message.replace(/\s+/g, ' ')})`)
  }
}
