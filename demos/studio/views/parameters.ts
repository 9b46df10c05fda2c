import { setParameter } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { live } from 'lit-html/directives/live.js'
import { parseNumber, round } from '../model/numbers'
import { own } from '../model/states'
import { look, studio } from '../model/studio'
import { defaultSkin } from '../preview/figures'
import { player, setPlaying } from '../preview/player'
import { type Markup, named, row, selectRow, textRow } from './fields'

export function parameterValue(name: string): number | boolean {
  return studio.view.parameters.get(name) ?? own(studio.definition.parameters, name)?.default ?? 0
}

export function setPreviewParameters(values: readonly (readonly [string, number | boolean])[]): void {
  const whole = (name: string) => own(studio.definition.parameters, name)?.type === 'int'
  const typed = values.map(([name, value]) => [name, whole(name) ? Math.round(Number(value)) : value] as const)
  look({ parameters: new Map([...studio.view.parameters, ...typed]) })
}

function parameterRow(name: string, type: string): Markup {
  const id = `Parameter ${name}`
  const value = parameterValue(name)
  if (type === 'trigger') {
    const fire = () => {
      setParameter(player.run.world, player.run.eid, name, true)
      setPlaying(true)
    }
    return row(name, id, html`<button aria-label=${id} @click=${fire}>Fire</button>`, name)
  }
  if (type === 'bool') {
    const toggle = () => setPreviewParameters([[name, !value]])
    return row(
      name,
      id,
      html`<input type="checkbox" aria-label=${id} .checked=${live(Boolean(value))} @change=${toggle} />`,
      name,
    )
  }
  const enter = (text: string) => setPreviewParameters([[name, parseNumber(text)]])
  return textRow(name, { id, value: `${round(Number(value))}`, enter }, name)
}

/** What a game would set. None of it is part of the library. */
export function previewPanel(): Markup {
  const { definition, work, view } = studio
  const parameters = Object.entries(definition.parameters ?? {})
  const { art } = work
  const skins = art?.kind === 'spine' && art.data.skins.length > 1 ? art : undefined
  if (parameters.length === 0 && !skins) return nothing
  const skinRow =
    skins &&
    selectRow('Skin', view.skin ?? defaultSkin(skins), named(skins.data.skins.map(({ name }) => name)), (skin) =>
      look({ skin }),
    )
  return html`<section class="parameters">
    <h2>Preview only</h2>
    ${skinRow}${parameters.map(([name, { type }]) => parameterRow(name, type))}
  </section>`
}
