import type { LayerDefinition, LibraryDefinition } from 'bitecs-animation'
import { mapStates, patch } from './edits'
import { parseNumber } from './numbers'

export function layersOf({ layers }: LibraryDefinition): readonly LayerDefinition[] {
  return layers ?? [{ name: 'base' }]
}

/** Changes a layer. The states on it follow a new name. */
export function setLayer(definition: LibraryDefinition, index: number, changes: Partial<LayerDefinition>) {
  const layers = layersOf(definition)
  const [before, after] = [layers[index], patch(layers[index], changes)]
  if (after.name === '') throw new Error('A layer needs a name.')
  const moved = mapStates(definition, ({ layer }) => ({ layer: layer === before.name ? after.name : layer }))
  return { ...moved, layers: layers.with(index, after) }
}

export function showMask(mask: LayerDefinition['mask'] = []): string {
  const parts = Array.isArray(mask) ? mask : Object.entries(mask).map(([name, weight]) => `${name}: ${weight}`)
  return parts.join(', ')
}

/** Reads `arm, head` or `arm, spine: 0.5`. No names is no mask. */
export function parseMask(text: string): LayerDefinition['mask'] {
  const parts = text.split(',').flatMap((part) => (part.trim() ? [part.trim().split(/\s*:\s*(?=[-\d.]+$)/)] : []))
  if (parts.length === 0) return undefined
  if (parts.every((part) => part.length === 1)) return parts.flat()
  return Object.fromEntries(parts.map(([name, weight = '1']) => [name, parseNumber(weight)]))
}
