import {
  isMixer,
  Kind,
  pairKey,
  ValueType,
  yardstick,
  type CompiledLibrary,
  type Layer,
  type PairFade,
  type Parameter,
  type State,
} from '../../components/library'
import { show } from '../../components/suggest'
import { EASINGS } from '../../systems/channels/easing'
import { channelOf, finishChannels } from './compile-channels'
import { compileNodes } from './compile-nodes'
import { blankState, compileState } from './compile-state'
import { place } from './compile-track'
import type { LibraryDefinition } from './definition'
import { entriesOf, type Draft } from './draft'
import { complain, type Report } from './report'
import { PARAMETER_TYPES } from './schema'
import { toSpan } from './span'

const byName = <T extends { name: string }>(items: readonly T[]) => new Map(items.map((item) => [item.name, item]))

/** Compiles a definition whose shape has been checked. The result is fit to play only if the report stays empty. */
export function compile(definition: LibraryDefinition, report: Report): CompiledLibrary {
  const states = Object.keys(definition.states).map(blankState)
  const stateByName = withAliases(byName(states), definition, report)
  const parameters = compileParameters(definition, report)
  const layers = compileLayers(definition, report)
  const easings = entriesOf(definition.easings)
  for (const [name] of easings) {
    if (EASINGS.includes(name)) complain(report, ['easings', name], 'found the name of a built-in easing')
  }

  const library: Draft['library'] = {
    name: definition.name,
    initial: definition.initial === undefined ? undefined : stateByName.get(definition.initial),
    fade: toSpan(definition.fade),
    faces: definition.faces ? (definition.faces === 'left' ? -1 : 1) : 0,
    pairs: new Map(),
    states,
    stateByName,
    nodes: [],
    stops: [],
    cues: [{ index: 0, name: '', value: undefined, actions: [], at: toSpan(0), until: undefined }],
    parameters,
    parameterByName: byName(parameters),
    layers,
    layerByName: byName(layers),
    channels: [],
    flashes: false,
    restingLanes: new Float64Array(0),
    angles: 0,
    easings: easings.map(([, easing]) => easing),
    easingByName: new Map([...EASINGS, ...easings.map(([name]) => name)].map((name, id) => [name, id])),
    hasSyncGroups: false,
    hasRootMotion: false,
    hasMixers: false,
    hasControllers: false,
    hasSkeleton: false,
  }
  const draft: Draft = {
    definition,
    report,
    library,
    channels: new Map(),
    syncGroups: new Map(),
    fields: new Map(),
    cuePaths: new Map(),
    size: 0,
  }

  for (const [name, channel] of entriesOf(definition.channels)) channelOf(draft, name, channel)
  for (const state of states) compileState(draft, state)
  finishChannels(draft)
  compileNodes(draft)
  library.pairs = compilePairs(draft)
  library.hasSyncGroups = draft.syncGroups.size > 0
  library.hasMixers = states.some((state) => isMixer(state.kind))
  library.hasControllers = states.some((state) => state.kind === Kind.Controller)
  return library
}

function withAliases(states: Map<string, State>, { aliases }: LibraryDefinition, report: Report): Map<string, State> {
  const all = new Map(states)
  for (const [alias, name] of entriesOf(aliases)) {
    const state = states.get(name)
    if (states.has(alias)) complain(report, ['aliases', alias], 'found the name of a state, expected a new name')
    else if (state) all.set(alias, state)
    else complain(report, ['aliases', alias], `found the alias ${show(name)}, expected the name of a state`)
  }
  return all
}

function compileParameters(definition: LibraryDefinition, report: Report): Parameter[] {
  return entriesOf(definition.parameters).map(([name, { type: typeName, default: initial, smoothTime = 0 }], index) => {
    const type: ValueType = PARAMETER_TYPES.indexOf(typeName)
    const expected = initial !== undefined && expectedValue(type, initial)
    if (expected) complain(report, ['parameters', name, 'default'], `found ${show(initial)}, expected ${expected}`)
    if (smoothTime && type !== ValueType.Float) {
      complain(report, ['parameters', name, 'smoothTime'], `found it on a ${typeName}, but only a float is smoothed`)
    }
    return { index, name, type, initial: Number(initial ?? 0), smoothTime }
  })
}

/** What a parameter of this type needs, if `value` is not that. */
export function expectedValue(type: ValueType, value: unknown): string | undefined {
  if (type === ValueType.Float) return Number.isFinite(value) ? undefined : 'a finite number'
  if (type === ValueType.Int) return Number.isSafeInteger(value) ? undefined : 'a whole number'
  return typeof value === 'boolean' ? undefined : 'true or false'
}

function compileLayers({ layers = [{ name: 'base' }] }: LibraryDefinition, report: Report): Layer[] {
  if (layers.length === 0) complain(report, ['layers'], 'found none, expected at least one')
  const names = new Set<string>()
  return layers.flatMap(({ name, additive = false, mask }, index) => {
    if (names.has(name)) complain(report, ['layers', index, 'name'], `found ${show(name)} again, expected each once`)
    names.add(name)
    const weights = Array.isArray(mask)
      ? mask.map((key) => [key, 1] as const)
      : entriesOf(mask as Record<string, number>)
    return { index, name, additive, mask: mask && new Map(weights), lanes: new Float64Array(0) }
  })
}

function compilePairs(draft: Draft): Map<number, PairFade> {
  const { library, report } = draft
  const pairs = new Map<number, PairFade>()
  const side = (name: string) => (name === '*' ? undefined : library.stateByName.get(name))
  draft.definition.fades?.forEach((entry, i) => {
    const to = side(entry.to)
    const key = pairKey(library, side(entry.from), to)
    const pair = { duration: toSpan(entry.duration), startTime: toSpan(entry.startTime) }
    if (pairs.has(key)) {
      complain(report, ['fades', i], `found ${show(entry.from)} to ${show(entry.to)} again, expected each pair once`)
    }
    pairs.set(key, pair)
    for (const field of ['duration', 'startTime'] as const) {
      if (to?.root && pair[field]) place(draft, pair[field], to, yardstick(to.root).track, ['fades', i, field])
    }
  })
  return pairs
}
