// The page's one store: the work, its history, and what is being looked at. The definition in it always compiles.
import type { Direction, Library, LibraryDefinition } from 'bitecs-animation'
import type { Art } from '../files/art'
import { compile } from './compile'
import type { EventRef } from './edits'
import { explain } from './explain'
import { ANY } from './fades'
import { type Project, writeProject } from './project'
import { fieldsOf, hasThresholds, mainStates, own, realName, same } from './states'
import { keep } from './storage'

/** A project with its art loaded. */
export interface Work {
  readonly project: Project
  readonly art?: Art
  /** Set on an example until it is edited: replacing it loses nothing. */
  readonly untouched?: boolean
}

export type Tab = 'timeline' | 'transition' | 'fades' | 'mixer' | 'files' | 'frames' | 'hitboxes' | 'curves' | 'graph'

interface View {
  readonly tab: Tab
  readonly state: string
  readonly event?: EventRef
  /** Of the controller's transitions, by its index; and of the clip's keys. */
  readonly transition?: number
  readonly key?: { readonly channel: string; readonly index: number }
  /** The pair being tuned. Either may be `ANY`. */
  readonly from: string
  readonly to: string
  /** Seconds into a transition's preview at which `to` is played, once that has been chosen. */
  readonly switchAt?: number
  readonly facing: Direction
  readonly parameters: ReadonlyMap<string, number | boolean>
  readonly skin?: string
  readonly search: string
  /** The directional set whose directions are listed. */
  readonly unfolded?: string
}

export interface Notice {
  readonly kind: 'problem' | 'note'
  readonly text: string
}

/** Something that the studio will not do without a yes. */
export interface Question {
  readonly text: string
  readonly items: readonly string[]
  readonly yes: string
  readonly answer: (yes: boolean) => void
}

interface Studio {
  /** The name under which this browser keeps the work. */
  key: string
  question?: Question
  work: Work
  definition: LibraryDefinition
  library: Library
  view: View
  past: Work[]
  future: Work[]
  /** The last edit that was refused: the field at which to say so, and why. */
  refusal?: { field: string; message: string }
  /** What came of the last files opened. */
  notices: readonly Notice[]
  /** How many drops are being read. */
  opening: number
  saving: 'idle' | 'saving' | 'saved' | 'failed' | 'off'
  /** The edits of one drag are one step of the history. */
  gesture?: { edited: boolean }
  onChange: () => void
}

const MOST_UNDOS = 200
const blank: LibraryDefinition = { states: { empty: { length: 1 } } }

/** What is open before anything has been opened. */
export const NO_WORK: Work = { project: { files: [], definition: blank }, untouched: true }

export const studio: Studio = {
  key: 'project',
  work: NO_WORK,
  definition: blank,
  library: compile(blank),
  view: { tab: 'timeline', state: '', from: '', to: '', facing: 'downRight', parameters: new Map(), search: '' },
  past: [],
  future: [],
  notices: [],
  opening: 0,
  saving: 'idle',
  onChange: () => {},
}

/** The view, with anything that the library no longer has replaced. */
function settle(view: View, definition: LibraryDefinition): View {
  const has = (name: string) => own(definition.states, name) !== undefined
  const main = mainStates(definition)
  const state = has(view.state) ? view.state : realName(definition, definition.initial ?? main[0])
  const to = has(view.to) || view.to === ANY ? view.to : state
  const from = has(view.from) || view.from === ANY ? view.from : (main.find((name) => name !== to) ?? to)
  const event = view.event && fieldsOf(definition, view.event.state).events?.[view.event.index] && view.event
  return { ...view, state, from, to, event }
}

/** Makes this the present work, outside the history. It throws, and changes nothing, if the definition is bad. */
export function show(work: Work): void {
  const { definition } = work.project
  Object.assign(studio, { library: compile(definition), work, definition, refusal: undefined })
  studio.view = settle(studio.view, definition)
  studio.onChange()
}

let writes = 0

async function save(): Promise<void> {
  if (studio.saving === 'off') return
  const write = ++writes
  studio.saving = 'saving'
  const outcome = await keep(studio.key, writeProject(studio.work.project)).then(
    () => 'saved' as const,
    () => 'failed' as const,
  )
  if (write === writes) studio.saving = outcome
  studio.onChange()
}

/** As `show`, but as a step that can be undone and that survives a reload. */
export function commit(work: Work): void {
  const { work: before, gesture } = studio
  show(work)
  if (!gesture?.edited) studio.past = [...studio.past.slice(1 - MOST_UNDOS), before]
  studio.future = []
  if (gesture) gesture.edited = true
  else void save()
}

/** Runs a step for a field. If it throws, the reason is shown at that field. */
export function attempt(field: string, step: () => void): void {
  studio.refusal = undefined
  try {
    step()
  } catch (error) {
    studio.refusal = { field, message: explain(error) }
  }
  studio.onChange()
}

/** Changes the definition. It throws if the result would not compile, so call it within `attempt`. */
export function edit(change: (definition: LibraryDefinition) => LibraryDefinition): void {
  const { art, project } = studio.work
  const definition = change(project.definition)
  if (!same(definition, project.definition)) commit({ art, project: { ...project, definition } })
}

export function beginGesture(): void {
  studio.gesture = { edited: false }
}

export function endGesture(): void {
  if (studio.gesture?.edited) void save()
  studio.gesture = undefined
  studio.onChange()
}

function travel(from: Work[], to: Work[]): void {
  const work = studio.gesture ? undefined : from.pop()
  if (!work) return
  to.push(studio.work)
  studio.notices = []
  show(work)
  void save()
}

export const undo = () => travel(studio.past, studio.future)
export const redo = () => travel(studio.future, studio.past)

export function look(changes: Partial<View>): void {
  const { view, definition } = studio
  const leaves = changes.state !== undefined && changes.state !== view.state
  studio.view = settle({ ...view, ...(leaves && { transition: undefined, key: undefined }), ...changes }, definition)
  if (['tab', 'state', 'event'].some((key) => key in changes)) studio.refusal = undefined
  studio.onChange()
}

/** Whether a tab can show a state. Two of them are for one kind alone. */
export function suits(tab: Tab, state: string): boolean {
  if (tab === 'graph') return fieldsOf(studio.definition, state).type === 'controller'
  return tab !== 'mixer' || hasThresholds(studio.definition, state)
}

export function selectState(state: string): void {
  const { tab } = studio.view
  look({ state, to: state, event: undefined, tab: suits(tab, state) ? tab : 'timeline' })
}

export function notify(notices: readonly Notice[]): void {
  studio.notices = notices
  studio.onChange()
}

let asked = Promise.resolve(false)

/** Questions come one at a time. */
export function ask(text: string, items: readonly string[], yes: string): Promise<boolean> {
  const put = (resolve: (yes: boolean) => void) => {
    const answer = (given: boolean) => {
      studio.question = undefined
      studio.onChange()
      resolve(given)
    }
    studio.question = { text, items, yes, answer }
    studio.onChange()
  }
  return (asked = asked.then(() => new Promise(put)))
}

/** Commits new work. If that would lose any of the present work, it asks first. */
export async function propose(work: Work, losses: readonly string[]): Promise<boolean> {
  if (losses.length > 0 && !(await ask('This would lose some of your work:', losses, 'Go ahead'))) return false
  commit(work)
  return true
}
