import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { limits } from '../../components/limits'
import type { Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { hasAnimator, storeOf } from '../../components/world'
import { badArgument, checkOptions, libraryIn } from '../commands/arguments'
import { findState, nameIn, ownerOf, type ParameterRef, type StateRef } from '../library/handles'
import { explain } from './trace-causes'
import { clearLog, entriesOf, formatEntry, type TraceEntry } from './trace-log'
import { closeLog, openLog } from './trace-recorder'

/** What a trace records. */
export interface TraceOptions {
  /** Only what happens to this entity id. Default: all of them. */
  readonly eid?: number
  /** The parameter, or several, whose reads and writes are recorded too. */
  readonly parameter?: ParameterRef | readonly ParameterRef[]
  /** How many entries it keeps; the oldest go first. Default 1,000. */
  readonly limit?: number
  /** Gives each entry its call stack, which is slow. Default `false`. */
  readonly stacks?: boolean
}

/** A record of what a world's animation did, and why. */
export interface Trace {
  /** What it holds, oldest first. */
  entries(): TraceEntry[]
  /** Why a state, or else the latest, started on an entity: that entry, with its causes indented beneath it. */
  why(eid: number, state?: StateRef): string
  /** All entries, one to a line. */
  toString(): string
  /** Forgets the entries, and goes on recording. */
  clear(): void
  /** Stops recording, and keeps the entries. Once its last trace has stopped, a world pays nothing for them. */
  stop(): void
}

/** A misspelt name would record nothing, in silence. Before the first library there is nothing to check it against. */
function parameterName({ Parameters, bindings }: Store, parameter: ParameterRef): string {
  const name = nameIn(parameter, 'parameter')
  if (ownerOf(parameter) || Parameters.has(name) || bindings.length === 1) return name
  const hint = suggest(name, Parameters.keys()) || '. For a library not yet in use, pass its handle.'
  throw new AnimationError('unknown-name', `No library in this world has the parameter ${show(name)}${hint}`)
}

/**
 * Starts recording commands, transitions with their reasons, events with their listeners, and changes of logic state.
 * It changes nothing that the world does. Several traces can run at once.
 */
export function startTrace(world: World, options?: TraceOptions): Trace {
  const store = storeOf(world)
  checkOptions(options, ['eid', 'parameter', 'limit', 'stacks'])
  const { eid, parameter = [], limit = 1000, stacks = false } = options ?? {}
  if (eid !== undefined && !(Number.isInteger(eid) && eid >= 0)) throw badArgument('eid', eid, 'an entity id')
  if (!Number.isInteger(limit) || limit < 1 || limit > limits.traceEntries) {
    throw badArgument('limit', limit, `a whole number from 1 to the limit "traceEntries" of ${limits.traceEntries}`)
  }
  if (typeof stacks !== 'boolean') throw badArgument('stacks', stacks, 'true or false')
  const parameters = new Set([parameter].flat().map((ref) => parameterName(store, ref)))

  const log = openLog(store, { eid, parameters, limit, stacks })
  return {
    entries: () => entriesOf(log).map((entry) => ({ ...entry, listeners: [...entry.listeners] })),
    why(entity, state) {
      if (!Number.isInteger(entity)) throw badArgument('eid', entity, 'an entity id')
      if (state === undefined) return explain(log, entity, undefined)
      const name = hasAnimator(store, entity) ? findState(libraryIn(store, entity), state).name : nameIn(state, 'state')
      return explain(log, entity, name)
    },
    toString: () =>
      entriesOf(log)
        .map((entry) => formatEntry(entry))
        .join('\n'),
    clear: () => clearLog(log),
    stop: () => closeLog(store, log),
  }
}
