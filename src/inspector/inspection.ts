// What the parts of the panel share.
import type { World } from 'bitecs'
import type { CompiledLibrary } from '../../components/library'
import type { Store } from '../../components/store'
import { hasAnimator } from '../../components/world'
import { libraryIn } from '../commands/arguments'
import type { TraceLog } from '../events/trace-log'
import { hasMachine } from '../fsm/storage'

export interface Inspection {
  readonly world: World
  readonly store: Store
  /** The chosen entity. It stays chosen after its removal, so that its trace can be read. */
  eid: number | undefined
  /** Whether it was removed, in which case its id may be another entity's by now. */
  gone: boolean
  log: TraceLog | undefined
  select(eid: number | undefined): void
  /** Runs what the user asked for. An error is shown in the panel, and never reaches the game. */
  act(action: () => void): void
  /** Shows a longer text until it is dismissed. */
  tell(title: string, text: string): void
}

/** The chosen entity, while it has an animator. */
export interface Subject {
  readonly eid: number
  readonly library: CompiledLibrary
}

/** One section of the panel. */
export interface Section {
  readonly title: string
  readonly body: HTMLElement
  /** Whether it has anything to show. Left out: always. */
  applies?(subject: Subject | undefined): boolean
  /** Called on each frame while it is open. */
  update(subject: Subject | undefined): void
}

export function subjectOf({ store, eid, gone }: Inspection): Subject | undefined {
  if (eid === undefined || gone || !hasAnimator(store, eid)) return undefined
  return { eid, library: libraryIn(store, eid) }
}

/** Whether an entity has an animator or a state machine. */
export function isInspectable(store: Store, eid: number): boolean {
  return hasAnimator(store, eid) || hasMachine(store, eid)
}

/** The next such entity after `eid`, upwards or downwards and round the end. */
export function neighbour(store: Store, eid: number, step: 1 | -1): number | undefined {
  const { capacity } = store.Animator
  for (let i = 0; i < capacity; i++) {
    eid = (eid + step + capacity) % capacity
    if (isInspectable(store, eid)) return eid
  }
  return undefined
}

/** Makes a view for a subject, and makes it anew when the entity or its library changes. */
export function perSubject<View>(build: (subject: Subject) => View): (subject: Subject) => View {
  let last: (Subject & { view: View }) | undefined
  return (subject) => {
    if (last?.eid !== subject.eid || last.library !== subject.library) last = { ...subject, view: build(subject) }
    return last.view
  }
}
