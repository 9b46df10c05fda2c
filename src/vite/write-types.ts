// One file of declarations for all imports. It is a script, so that it can declare modules by the end of their paths.
import type { StateDefinition } from '../library/definition'
import { addTo } from '../sheets/names'
import type { Imported } from './read-import'
import { CLIENT, toJson } from './write-module'

/** An import, by its path from the root with its query. */
export type Typed = readonly [specifier: string, imported: Imported]

const HEADER = '// Written by bitecs-animation/vite from the imports below. Commit it, and do not edit it.'
const LISTED = /^\/\/ import (".*")$/gm

function union(names: Iterable<string>): string {
  return [...new Set(names)].sort().map(toJson).join(' | ') || 'never'
}

function namesOf(imported: Imported) {
  const { sheet, definition } = { sheet: undefined, definition: undefined, ...imported }
  const states: [string, StateDefinition][] = Object.entries((sheet ?? definition)?.states ?? {})
  return {
    states: [...states.map(([name]) => name), ...Object.keys(definition?.aliases ?? {})],
    sets: states.filter(([, { type }]) => type === 'directional').map(([name]) => name),
    events: states.flatMap(([, { events = [] }]) => events.map(({ name }) => name)),
    parameters: Object.keys(definition?.parameters ?? {}),
    layers: definition?.layers?.map(({ name }) => name) ?? [],
    skins: Object.keys(sheet?.skins ?? {}),
  }
}

/** Several files may have a path that ends so. The module then has the names of all. */
function declareModule(ending: string, all: readonly Imported[]): string[] {
  const names = all.map(namesOf)
  const of = (kind: keyof (typeof names)[number]) => names.flatMap((each) => each[kind])
  const head = `declare module ${toJson(`*/${ending}`)} {`
  if (all[0].kind === 'sheet') {
    const sets = new Set(of('sets'))
    const clips = of('states').filter((name) => !sets.has(name))
    return [
      head,
      `  import type { ImportedSheet, ImportedStates } from '${CLIENT}'`,
      `  const sheet: ImportedSheet<ImportedStates<${union(clips)}, ${union(sets)}>, ${union(of('skins'))}>`,
      '  export default sheet',
      '}',
    ]
  }
  const parameters = new Map(
    all.flatMap((each) => Object.entries((each.kind === 'library' && each.definition.parameters) || {})),
  )
  const types = Array.from(parameters, ([name, { type }]) => `${toJson(name)}: ${toJson(type)}`).join('; ')
  const layers = names.flatMap(({ layers }) => (layers.length ? layers : ['base']))
  return [
    head,
    "  import type { Library } from 'bitecs-animation'",
    `  const library: Library<${union(of('states'))}, { ${types} }, ${union(layers)}>`,
    '  export default library',
    '  /** Calls a listener after a saved file has given this module a new library. Returns its remover. */',
    '  export function onChange(listener: (from: typeof library, to: typeof library) => void): () => void',
    '}',
  ]
}

function declareRegister(imports: readonly Typed[]): string[] {
  const keys = imports.flatMap(([specifier, imported]) => {
    const names = namesOf(imported)
    return (['states', 'events', 'parameters', 'layers'] as const)
      .filter((kind) => names[kind].length)
      .map((kind) => `      ${toJson(`${kind}:${specifier}`)}: ${union(names[kind])}`)
  })
  return [
    "declare module 'bitecs-animation:names' {",
    "  import 'bitecs-animation'",
    "  module 'bitecs-animation' {",
    '    interface Register {',
    ...keys,
    '    }',
    '  }',
    '}',
  ]
}

export function writeTypes(given: readonly Typed[]): string {
  const imports = [...given].sort(([a], [b]) => (a < b ? -1 : 1))
  // Files of one name are told apart by their folders, where an import has those. TypeScript takes the first that fits.
  const endings = new Map<string, Imported[]>()
  for (const [specifier, imported] of imports) {
    const parts = specifier.split('/').filter((part) => part !== '..')
    for (let i = 0; i < parts.length; i++) addTo(endings, parts.slice(i).join('/'), imported)
  }
  const needed = [...endings].filter(([ending, all]) => {
    const shorter = ending.includes('/') ? endings.get(ending.slice(ending.indexOf('/') + 1)) : undefined
    return !ending.includes('*') && shorter?.length !== all.length
  })
  needed.sort(([a], [b]) => b.split('/').length - a.split('/').length)
  const list = [HEADER, '/* eslint-disable */', ...imports.map(([specifier]) => `// import ${toJson(specifier)}`)]
  const blocks = [list, ...needed.map(([ending, all]) => declareModule(ending, all)), declareRegister(imports)]
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`
}

/** The imports that a file of `writeTypes` lists, or undefined for any other text. */
export function listedImports(text: string): string[] | undefined {
  if (!text.startsWith(HEADER)) return undefined
  return Array.from(text.replaceAll('\r', '').matchAll(LISTED), ([, specifier]) => JSON.parse(specifier))
}
