import { Kind, Mode, type Clip, type Cue, type Node, type State } from '../../components/library'
import { show } from '../../components/suggest'
import { channelOf, compileCurves } from './compile-channels'
import { compileChildren } from './compile-children'
import type { ActionDefinition, EventDefinition } from './definition'
import { spend, type Draft, type Mutable, type StateFields } from './draft'
import { complain, enforce, type Path } from './report'
import { stateSchemas } from './schema'
import { toMode, toSpan } from './span'

/** A clip with frames is at least this long, which bounds the laps that fit within the tolerance of a boundary. */
const SHORTEST_CLIP = 1e-6
/** If one of these is bad, the state's timeline is unknown, and checks against it would only add noise. */
const TIMELINE = ['extends', 'frames', 'fps', 'durations', 'length', 'wrap', 'repeat', 'endTime'] as const
const EVENT_FIELDS = ['eid', 'type', 'name', 'state', 'layer', 'late', 'value']

export function blankState(name: string, index: number): State {
  return {
    index,
    name,
    kind: Kind.Clip,
    root: undefined as unknown as Node,
    speed: 1,
    fade: undefined,
    fadeMode: Mode.FixedSpeed,
    easing: 0,
    startTime: undefined,
    next: undefined,
    fadeOut: undefined,
    layer: 0,
    syncGroup: 0,
    eventsWhileFading: false,
    cues: [],
    clip: undefined,
    children: [],
    parameters: [],
    extrapolate: true,
    slots: [],
    reach: NaN,
    transitions: [],
    fromAny: [],
    exitsFromAny: [],
    keepState: false,
  }
}

/** A state's own fields over those that it extends. */
function inherit(draft: Draft, state: State, chain: readonly State[]): StateFields | undefined {
  const path = ['states', state.name, 'extends']
  const own = draft.definition.states[state.name] as StateFields | undefined
  const parent = own?.extends === undefined ? undefined : draft.library.stateByName.get(own.extends)
  if (!own || !parent) return own
  if (chain.includes(state)) {
    const names = [...chain, state].map(({ name }) => show(name)).join(' → ')
    return chain[0] === state ? complain(draft.report, path, `found a cycle: ${names}`) : undefined
  }
  enforce('nesting', chain.length + 1, path)

  const inherited = inherit(draft, parent, [...chain, state])
  if (!inherited) return undefined
  const type = inherited.type ?? 'clip'
  if (own.type && own.type !== type)
    return complain(draft.report, path, `found a ${type} state, expected a ${own.type}`)
  // Fields that answer one question are replaced together.
  const base: Mutable<StateFields> = { ...inherited }
  if ('fps' in own) delete base.durations
  if ('durations' in own) delete base.fps
  if ('wrap' in own) delete base.repeat
  return { ...base, ...own }
}

export function compileState(draft: Draft, state: Mutable<State>): void {
  const { library, syncGroups } = draft
  const path = ['states', state.name]
  const fields = inherit(draft, state, [])
  if (!fields) return

  state.kind = Object.keys(stateSchemas).indexOf(fields.type ?? 'clip')
  state.speed = fields.speed ?? 1
  state.fade = toSpan(fields.fade)
  state.fadeMode = toMode(fields.fadeMode) ?? Mode.FixedSpeed
  state.easing = library.easingByName.get(fields.easing ?? 'linear') ?? 0
  state.startTime = toSpan(fields.startTime)
  state.fadeOut = toSpan(fields.fadeOut)
  if (fields.next !== undefined) state.next = library.stateByName.get(fields.next)
  if (fields.layer !== undefined) state.layer = library.layerByName.get(fields.layer)?.index ?? 0
  if (fields.syncGroup !== undefined) {
    state.syncGroup = syncGroups.get(fields.syncGroup) ?? syncGroups.size + 1
    syncGroups.set(fields.syncGroup, state.syncGroup)
  }
  state.eventsWhileFading = fields.eventsWhileFading ?? false
  state.extrapolate = fields.extrapolate ?? true
  state.keepState = fields.keepState ?? false
  state.cues = (fields.events ?? []).flatMap((event, i) => compileCue(draft, event, [...path, 'events', i]))

  for (const name of fields.rootMotion ?? []) {
    const channel = channelOf(draft, name)
    if (channel.color)
      complain(draft.report, [...path, 'rootMotion'], `found the colour ${show(name)}, which cannot move`)
    channel.moves = library.hasRootMotion = true
  }
  if (state.kind === Kind.Clip) state.clip = compileClip(draft, fields, path)
  else compileChildren(draft, state, fields, path)
  spend(draft, state.children.length + state.transitions.length, path)

  const sound = TIMELINE.every((key) => !(key in fields) || fields[key] !== undefined)
  if (sound && (state.clip || state.children.length > 0)) draft.fields.set(state, fields)
}

function compileCue(draft: Draft, event: EventDefinition, path: Path): Cue {
  const { cues } = draft.library
  const { name, value, actions = [] } = event
  actions.forEach((action, i) => checkArguments(draft, action, i, [...path, 'actions', i, 'args']))
  const cue = { index: cues.length, name, value, actions, at: toSpan(event.at), until: toSpan(event.until) }
  cues.push(cue)
  draft.cuePaths.set(cue, path)
  spend(draft, 1, path)
  return cue
}

function checkArguments(draft: Draft, action: ActionDefinition, calls: number, path: Path): void {
  action.args?.forEach((argument, i) => {
    const entries = typeof argument === 'object' && argument ? Object.entries(argument) : []
    if (entries.length !== 1) return
    const [[key, value]] = entries as [string, never][]
    const expected =
      key === 'event'
        ? !EVENT_FIELDS.includes(value) && `one of ${EVENT_FIELDS.join(', ')}`
        : key === 'result' &&
          !(Number.isInteger(value) && value >= 0 && value < calls) &&
          'the index of an earlier call'
    if (expected) complain(draft.report, [...path, i, key], `found ${show(value)}, expected ${expected}`)
  })
}

function compileClip(draft: Draft, fields: StateFields, path: Path): Clip | undefined {
  const { frames = [], animation } = fields
  const fault = (key: string, message: string) => complain(draft.report, [...path, key], message)
  draft.library.hasSkeleton ||= animation !== undefined

  let edges: number[] | undefined = []
  if ('frames' in fields) {
    edges = frameEdges(fields, fault)
    if ('length' in fields) fault('length', 'found both frames and a length, expected the frames to give it')
  } else {
    for (const key of ['fps', 'durations']) if (key in fields) fault(key, 'found no frames for it to time')
    if (!('curves' in fields || 'length' in fields || 'animation' in fields || 'extends' in fields)) {
      fault('frames', 'found nothing to play, expected frames, curves, a length or an animation')
    }
  }
  spend(draft, frames.length, path)

  const given = edges?.at(-1) ?? fields.length
  const measure = edges ? { length: given ?? Infinity, edges } : { length: 1, edges: [0, 1] }
  const curves = compileCurves(draft, fields.curves, measure, path)
  const length = given ?? Math.max(0, ...curves.map(({ times }) => times[times.length - 1]))
  return edges && { frames, edges, length: length < SHORTEST_CLIP ? 0 : length, curves, animation }
}

function frameEdges(fields: StateFields, fault: (key: string, message: string) => undefined): number[] | undefined {
  const { frames, fps, durations } = fields
  if (frames?.length === 0) return fault('frames', 'found none, expected at least one')
  if ('fps' in fields === 'durations' in fields) {
    return fault('fps', `found ${'fps' in fields ? 'both' : 'neither'}, expected either fps or durations`)
  }
  if (frames && fps) return Array.from({ length: frames.length + 1 }, (_, i) => i / fps)
  if (!frames || !durations) return undefined
  if (durations.length !== frames.length) {
    return fault('durations', `found ${durations.length}, expected ${frames.length}: one for each frame`)
  }

  // A compensated sum, so that the edges of a long clip do not drift.
  const edges = [0]
  let lost = 0
  durations.forEach((duration, i) => {
    const step = duration + lost
    edges.push(duration === 0 ? edges[i] : Math.max(edges[i], edges[i] + step))
    lost = step - (edges[i + 1] - edges[i])
  })
  const length = edges[frames.length]
  return length >= SHORTEST_CLIP ? edges : fault('durations', `found a total of ${length}, expected a length above 0`)
}
