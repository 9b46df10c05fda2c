import { show, suggest } from '../../components/suggest'
import { readList, readName } from '../sheets/fields'
import { fail } from '../sheets/problems'
import type { LayerOptions } from '../sheets/sheet'
import type { Layer } from './document'

type Named = [name: string, layers: ReadonlySet<Layer>][]

/** What each layer of a document is used for. */
export interface Choice {
  readonly drawn: ReadonlySet<Layer>
  readonly skins: Named
  readonly hitboxes: Named
  readonly points: Named
  /** Those whose cels' user data counts: all that are visible or were named. */
  readonly heard: ReadonlySet<Layer>
}

/** The layers that are picked, and what is visible within them. A group comes before its members. */
function withMembers(layers: readonly Layer[], picked: (layer: Layer) => boolean): Set<Layer> {
  const found = new Set<Layer>()
  for (const layer of layers) {
    if (picked(layer) || (layer.parent && found.has(layer.parent) && layer.visible && !layer.reference))
      found.add(layer)
  }
  return found
}

/** A name stands for every layer that has it, as the layers of a hitbox in several groups may. */
function find(layers: readonly Layer[], options: LayerOptions, key: keyof LayerOptions): Named {
  return [...new Set(readList(options[key], `options.${key}`, readName))].map((name) => {
    const found = withMembers(layers, (layer) => layer.name === name || layer.path === name)
    if (found.size) return [name, found]
    const names = layers.map((layer) => layer.name)
    return fail(`options.${key}`, `no layer ${show(name)}${suggest(name, names)}`, 'unknown-name')
  })
}

export function chooseLayers(layers: readonly Layer[], options: LayerOptions): Choice {
  const [chosen, skins, hitboxes, points] = (['layers', 'skins', 'hitboxes', 'points'] as const).map((key) =>
    find(layers, options, key),
  )
  const all = (named: Named) => new Set(named.flatMap(([, members]) => [...members]))
  const without = (members: ReadonlySet<Layer>, others: ReadonlySet<Layer>) =>
    new Set([...members].filter((layer) => !others.has(layer)))
  const visible = withMembers(layers, (layer) => !layer.parent && layer.visible && !layer.reference)
  const marks = all([...hitboxes, ...points])
  const apart = new Set([...marks, ...all(skins)])
  return {
    drawn: without(options.layers ? all(chosen) : visible, apart),
    skins: skins.map(([name, members]) => [name, without(members, marks)]),
    hitboxes,
    points,
    heard: new Set([...visible, ...all(chosen), ...apart]),
  }
}
