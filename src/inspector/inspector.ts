import { type World } from 'bitecs'
import { AnimationError } from '../../components/error'
import type { Observer } from '../../components/hooks'
import { show } from '../../components/suggest'
import { storeOf, isIntact } from '../../components/world'
import { stopObserving } from '../adapter/observe'
import { badArgument, checkOptions } from '../commands/arguments'
import { closeLog, openLog } from '../events/trace-recorder'
import { createDiagnosis } from './diagnosis'
import { createGraph } from './graph'
import { createHeader } from './header'
import { isInspectable, neighbour, subjectOf, type Inspection } from './inspection'
import { createLogic } from './logic'
import { createOverlay } from './overlay'
import { createPanel } from './panel'
import { createParameters } from './parameters'
import { checkScene, type InspectorScene } from './scene'
import { createTimings } from './timings'
import { createTraceView } from './trace-view'
import { createTransport } from './transport'
import { createTree } from './tree'

/** Where the inspector goes, and what it knows of the screen. */
export interface InspectorOptions {
  /** The panel fills this element. In `document.body`, the default, it floats at the side of the window. */
  readonly container?: Element
  /** Where entities are drawn. Without it there is no overlay, and no picking by a click. */
  readonly scene?: InspectorScene
}

/** A live panel on one world. It goes by itself when the world's animation is disposed of. */
export interface Inspector {
  /** The entity that is shown. At first it is the one with the lowest id. */
  readonly selected: number | undefined
  /** Shows an entity that has an animator or a state machine, or none. The last one gets its own pace back. */
  select(eid: number | undefined): void
  /** Redraws. Call it after `updateAnimation`, to keep the overlay in step; if you do not, it redraws by itself. */
  update(): void
  /** Optional: pass the game's `dt` through this once a frame, and the panel can pause, step and slow the whole game. */
  scale(dt: number): number
  /** Removes the panel, and undoes its pause, its slow motion and its locks. Harmless the second time. */
  destroy(): void
}

const TRACE_ENTRIES = 5000

function readOptions(options: InspectorOptions | undefined) {
  checkOptions(options, ['container', 'scene'])
  const { container = globalThis.document?.body, scene } = options ?? {}
  if (!container?.ownerDocument) throw badArgument('container', container, 'an element of a page')
  if (scene !== undefined) checkScene(scene)
  return { container, scene }
}

/** Adds a panel to the page that shows and steers a world's animation, one entity at a time. */
export function createInspector(world: World, options?: InspectorOptions): Inspector {
  const store = storeOf(world)
  const { container, scene } = readOptions(options)
  const panel = createPanel(container)
  const inspection: Inspection = {
    world,
    store,
    eid: undefined,
    gone: false,
    log: undefined,
    select,
    act,
    tell: panel.answer.tell,
  }
  const logged = new Set<string>()
  const overlay = scene && createOverlay(inspection, scene)
  const header = createHeader(inspection, overlay)
  const transport = createTransport(inspection)
  const parameters = createParameters(inspection, logged)
  const timings = createTimings(inspection)
  const diagnosis = createDiagnosis(inspection)
  panel.controls.append(header.element, transport.element)
  panel.controls.after(diagnosis.element)
  panel.addColumn(createTree(inspection), createLogic(inspection), createGraph(inspection))
  panel.addColumn(parameters, createTraceView(inspection), timings)

  let destroyed = false
  /** Whether an entity has ever been chosen. Until then the first to appear is. */
  let chosen = false
  let drawn = false
  let frame = requestAnimationFrame(drawUnlessDrawn)
  const observer: Observer = {
    release(eid) {
      parameters.forget(eid)
      if (eid !== inspection.eid) return
      inspection.gone = true
      if (inspection.log) closeLog(store, inspection.log)
    },
    dispose: destroy,
  }
  // Observers hear of a removal from the last to the first, so the trace notes it before it is closed.
  store.observers.unshift(observer)

  function select(eid: number | undefined): void {
    if (destroyed) throw new AnimationError('destroyed', 'This inspector was destroyed.')
    if (eid !== undefined && !isInspectable(store, eid)) {
      throw new AnimationError('no-animator', `Entity ${show(eid)} has neither an animator nor a state machine.`)
    }
    chosen = true
    if (eid === inspection.eid && !inspection.gone) return
    const stacks = inspection.log?.settings.stacks ?? false
    letGo()
    inspection.eid = eid
    inspection.gone = false
    if (eid !== undefined) inspection.log = openLog(store, { eid, parameters: logged, limit: TRACE_ENTRIES, stacks })
    panel.answer.close()
    draw()
  }

  function letGo(): void {
    transport.releaseEntity()
    if (inspection.log) closeLog(store, inspection.log)
    inspection.log = undefined
  }

  function act(action: () => void): void {
    if (destroyed) return
    panel.complain('')
    try {
      action()
    } catch (error) {
      panel.complain(error instanceof Error ? error.message : String(error))
    }
    draw()
  }

  function draw(): void {
    if (!isIntact(store)) destroy()
    if (destroyed) return
    const first = chosen ? undefined : neighbour(store, 0, 1)
    if (first !== undefined) return select(first)
    // The overlay measures the page, so it goes before the panel changes it.
    overlay?.update()
    if (panel.isFolded()) return
    header.update()
    transport.update()
    diagnosis.update()
    panel.update(subjectOf(inspection))
  }

  function drawUnlessDrawn(): void {
    frame = requestAnimationFrame(drawUnlessDrawn)
    if (!drawn) draw()
    drawn = false
  }

  function destroy(): void {
    if (destroyed) return
    destroyed = true
    cancelAnimationFrame(frame)
    if (isIntact(store)) parameters.destroy()
    else inspection.gone = true
    letGo()
    inspection.eid = undefined
    for (const part of [transport, timings, diagnosis, overlay]) part?.destroy()
    stopObserving(store, observer)
    panel.host.remove()
  }

  draw()
  return {
    get selected() {
      return inspection.gone ? undefined : inspection.eid
    },
    select,
    update() {
      drawn = true
      draw()
    },
    scale: transport.scale,
    destroy,
  }
}
