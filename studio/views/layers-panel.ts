import type { LayerDefinition } from 'bitecs-animation'
import { html } from 'lit-html'
import { layersOf, parseMask, setLayer, showMask } from '../model/layers'
import { freeName } from '../model/states'
import { attempt, edit, studio } from '../model/studio'
import { checkbox, focusSoon, iconButton, type Markup, refusalAt, textInput } from './fields'

const setLayers = (id: string, layers: readonly LayerDefinition[]) =>
  attempt(id, () => edit((definition) => ({ ...definition, layers })))

function layerCard(layer: LayerDefinition, i: number, layers: readonly LayerDefinition[]): Markup {
  const id = `Layer ${i + 1}`
  const set = (changes: Partial<LayerDefinition>) => edit((definition) => setLayer(definition, i, changes))
  const earlier = () => setLayers(id, layers.toSpliced(i - 1, 2, layer, layers[i - 1]))
  return html`<div class="card">
    <div class="line">
      ${textInput({ id, value: layer.name, enter: (name) => set({ name }) })}
      ${iconButton('up', `Move layer ${i + 1} earlier`, earlier, i === 0)}
      ${iconButton('close', `Remove layer ${i + 1}`, () => setLayers(id, layers.toSpliced(i, 1)), layers.length === 1)}
    </div>
    <div class="line" title="The channels or bones that it reaches: arm, head, spine: 0.5">
      ${textInput({ id: `${id} mask`, value: showMask(layer.mask), placeholder: 'mask: all', enter: (text) => set({ mask: parseMask(text) }) })}
      ${checkbox('additive', layer.additive ?? false, (on) => set({ additive: on || undefined }), `${id} is additive`)}
    </div>
    ${refusalAt(id, `${id} mask`)}
  </div>`
}

export function layersPanel(): Markup {
  const layers = layersOf(studio.definition)
  const add = () => {
    const taken = layers.map(({ name }) => name)
    setLayers('Add layer', [...layers, { name: freeName('layer', taken) }])
    focusSoon(`[aria-label="Layer ${layers.length + 1}"]`)
  }
  return html`<section>
    <h2>Layers <small>lowest first</small></h2>
    ${layers.map(layerCard)}<button @click=${add}>Add layer</button>${refusalAt('Add layer')}
  </section>`
}
