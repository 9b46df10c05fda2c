import { type ParameterDefinition, type ParameterType, setParameter } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { patch } from '../model/edits'
import { parseNumber, round } from '../model/numbers'
import {
  addParameter,
  isNumeric,
  PARAMETER_TYPES,
  removeParameter,
  renameParameter,
  retypeParameter,
} from '../model/parameters'
import { freeName, own } from '../model/states'
import { attempt, edit, look, studio } from '../model/studio'
import { defaultSkin } from '../preview/figures'
import { player, setPlaying } from '../preview/player'
import {
  checkbox,
  focusSoon,
  iconButton,
  type Markup,
  menu,
  named,
  type Option,
  refusalAt,
  select,
  selectRow,
  textInput,
} from './fields'

export function parameterValue(name: string): number | boolean {
  return studio.view.parameters.get(name) ?? own(studio.definition.parameters, name)?.default ?? 0
}

export function setPreviewParameters(values: readonly (readonly [string, number | boolean])[]): void {
  const whole = (name: string) => own(studio.definition.parameters, name)?.type === 'int'
  const typed = values.map(([name, value]) => [name, whole(name) ? Math.round(Number(value)) : value] as const)
  look({ parameters: new Map([...studio.view.parameters, ...typed]) })
}

export function numericParameters(): Option<string>[] {
  return named(
    Object.entries(studio.definition.parameters ?? {}).flatMap(([name, { type }]) => (isNumeric(type) ? name : [])),
  )
}

/** Sets the parameter in the preview, as a game would. That is no part of the library. */
function tryOut(id: string, name: string, type: ParameterType): Markup {
  const value = parameterValue(name)
  if (type === 'bool') return checkbox('now', Boolean(value), (on) => setPreviewParameters([[name, on]]), id)
  if (type === 'trigger') {
    const fire = () => {
      setParameter(player.run.world, player.run.eid, name, true)
      setPlaying(true)
    }
    return html`<button aria-label=${id} @click=${fire}>Fire</button>`
  }
  const enter = (text: string) => setPreviewParameters([[name, parseNumber(text)]])
  return html`<label class="unit" title="Its value in the preview">
    ${textInput({ id, value: `${round(Number(value))}`, enter })}<i>now</i>
  </label>`
}

function parameterCard([name, parameter]: [string, ParameterDefinition]): Markup {
  const { type } = parameter
  const id = (field: string) => `${field} of parameter ${name}`
  const set = (changes: Partial<ParameterDefinition>) =>
    edit((definition) => addParameter(definition, name, patch(parameter, changes)))
  const number = (field: string, key: 'default' | 'smoothTime') =>
    textInput({
      id: id(field),
      value: `${parameter[key] ?? ''}`,
      placeholder: field.toLowerCase(),
      enter: (text) => set({ [key]: text.trim() ? parseNumber(text) : undefined }),
    })
  const rename = (after: string) => edit((definition) => renameParameter(definition, name, after))
  const retype = (chosen: ParameterType) => edit((definition) => retypeParameter(definition, name, chosen))
  const remove = () => attempt(id('Name'), () => edit((definition) => removeParameter(definition, name)))
  const startsOn = checkbox(
    'starts on',
    parameter.default === true,
    (on) => set({ default: on || undefined }),
    id('Default'),
  )
  return html`<div class="card">
    <div class="line">
      ${textInput({ id: id('Name'), value: name, enter: rename })}${select(id('Type'), type, named(PARAMETER_TYPES), retype)}
      ${type === 'trigger' ? tryOut(`Parameter ${name}`, name, type) : nothing}
      ${iconButton('close', `Delete parameter ${name}`, remove)}
    </div>
    <div class="line" ?hidden=${type === 'trigger'}>
      ${type === 'trigger' ? nothing : tryOut(`Parameter ${name}`, name, type)}
      ${isNumeric(type) ? number('Default', 'default') : type === 'bool' ? startsOn : nothing}
      ${type === 'float' ? number('Smoothing', 'smoothTime') : nothing}
    </div>
    ${refusalAt(`Parameter ${name}`, ...['Name', 'Type', 'Default', 'Smoothing'].map(id))}
  </div>`
}

export function parametersPanel(): Markup {
  const { parameters = {} } = studio.definition
  const add = (type: ParameterType) => {
    const name = freeName(type, Object.keys(parameters))
    edit((definition) => addParameter(definition, name, { type }))
    focusSoon(`[aria-label="Name of parameter ${name}"]`)
  }
  return html`<section>
    <h2>Parameters</h2>
    ${Object.entries(parameters).map(parameterCard)}${menu('Add a parameter', named(PARAMETER_TYPES), add)}
  </section>`
}

export function skinPanel(): Markup {
  const { art } = studio.work
  if (art?.kind !== 'spine' || art.data.skins.length < 2) return nothing
  const skins = named(art.data.skins.map(({ name }) => name))
  return html`<section>
    <h2>Preview only</h2>
    ${selectRow('Skin', studio.view.skin ?? defaultSkin(art), skins, (skin) => look({ skin }))}
  </section>`
}
