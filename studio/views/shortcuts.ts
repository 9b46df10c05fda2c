import { look, redo, studio, undo } from '../model/studio'
import { player, setPlaying } from '../preview/player'
import { stepPlayhead } from './axis'
import { addEvent } from './event-lanes'
import { focusSoon, isTyping } from './fields'
import { openTab, pickFiles, save, TAB_ORDER } from './page'

/** From an event's settings, back to its handle; from there, to no selection. */
function stepOut(target: HTMLElement): void {
  if (target.closest('.event')) focusSoon('.event-lane.selected .handle')
  else if (studio.view.event) {
    look({ event: undefined })
    focusSoon('.ruler')
  }
}

function commandFor(
  { key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent,
  target: HTMLElement,
): (() => void) | undefined {
  const letter = key.toLowerCase()
  if (altKey) return undefined
  if (ctrlKey || metaKey) {
    if (letter === 'o') return pickFiles
    if (letter === 's') return save
    // Text that is being typed has the browser's own undo.
    if (isTyping(target) || target.matches('[type=search]')) return undefined
    return letter === 'y' || (letter === 'z' && shiftKey) ? redo : letter === 'z' ? undo : undefined
  }
  if (key === 'Escape') return () => stepOut(target)
  if (target.matches('input, select')) return undefined
  if (key === ' ' && !target.matches('button, a')) return () => setPlaying(!player.playing)
  if (key === 'Enter' && target.closest('.event-lane')) return () => focusSoon('[aria-label="Event name"]')
  if (key === ',' || key === '.') return () => stepPlayhead(key === '.' ? 1 : -1)
  if (studio.view.tab === 'timeline' && (letter === 'm' || letter === 'w'))
    return () => addEvent(letter === 'm' ? 'marker' : 'window')
  const tab = TAB_ORDER[Number(key) - 1]
  return tab && (() => openTab(tab))
}

export function handleShortcut(event: KeyboardEvent): void {
  if (studio.question) return
  const command = event.target instanceof HTMLElement && commandFor(event, event.target)
  if (!command) return
  event.preventDefault()
  command()
}
