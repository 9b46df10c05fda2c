import { render } from 'lit-html'
import { filesIn } from './files/drop'
import { type Host, host } from './files/host'
import { resume, takeFiles } from './files/transfer'
import { studio } from './model/studio'
import { follow, tick } from './preview/player'
import { drawStage, startStage } from './preview/stage'
import { showLive } from './views/live'
import { page } from './views/page'
import { handleShortcut } from './views/shortcuts'

// Under a development server, lit-html would say so in the console.
Object.assign(globalThis, { litIssuedWarnings: new Set(['dev-mode']) })

/** After a stall, such as a hidden tab, the preview moves on by at most this many seconds. */
const LONGEST_FRAME = 0.1
const root = document.getElementById('studio') as HTMLElement
let due = false
let last = Infinity

/** Redraws the page once, after whatever is changing the store has finished. */
function redraw(): void {
  if (due) return
  due = true
  queueMicrotask(() => {
    due = false
    follow()
    render(page(), root)
    showLive(root)
  })
}

function frame(now: number): void {
  requestAnimationFrame(frame)
  drawStage(tick(Math.max(0, Math.min(LONGEST_FRAME, (now - last) / 1000))))
  showLive(root)
  last = now
}

function acceptDrops(): void {
  const veil = (shown: boolean) => root.classList.toggle('dropping', shown)
  addEventListener('dragover', (event) => {
    if (veil(event.dataTransfer?.types.includes('Files') ?? false)) event.preventDefault()
  })
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || veil(false))
  addEventListener('drop', (event) => {
    veil(false)
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    takeFiles(filesIn(event.dataTransfer))
  })
}

/** Fills the page's `#studio` element. */
export async function startStudio(given: Host): Promise<void> {
  Object.assign(host, given)
  await Promise.all([resume(), startStage()])
  root.replaceChildren()
  studio.onChange = redraw
  redraw()
  acceptDrops()
  addEventListener('keydown', handleShortcut)
  addEventListener('beforeunload', (event) => {
    if (studio.saving !== 'saved' && studio.past.length > 0) event.preventDefault()
  })
  requestAnimationFrame(frame)
}
