import { html, nothing } from 'lit-html'
import { styleMap } from 'lit-html/directives/style-map.js'
import { DIRECTIONS } from '../model/directions'
import { dismiss } from '../files/transfer'
import { fieldsOf } from '../model/states'
import { look, studio } from '../model/studio'
import { player, setPlaying } from '../preview/player'
import { stage } from '../preview/stage'
import { focusSoon, icon, iconButton, type Markup, type Option, select } from './fields'

const RATES: Option<number>[] = [0.1, 0.25, 0.5, 1, 2].map((rate) => [rate, `${rate}×`])

const ZOOMS: Option<number>[] = [0.25, 0.5, 1, 2].map((zoom) => [zoom, zoom === 1 ? 'Fit' : `${zoom * 100}%`])

function compass(): Markup {
  const { definition, view } = studio
  const hasSets = Object.keys(definition.states).some((name) => fieldsOf(definition, name).type === 'directional')
  if (!hasSets && !definition.faces) return nothing
  const key = (event: KeyboardEvent) => {
    const turn = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: 7, ArrowUp: 7 }[event.key]
    if (!turn) return
    event.preventDefault()
    look({ facing: DIRECTIONS[(DIRECTIONS.indexOf(view.facing) + turn) % 8] })
    focusSoon('.compass [aria-checked="true"]')
  }
  return html`<div class="compass" role="radiogroup" aria-label="Facing" @keydown=${key}>
    ${DIRECTIONS.map((facing, i) => {
      const [column, row] = [Math.cos, Math.sin].map((axis) => 2 + Math.round(axis((i * Math.PI) / 4)))
      const style = styleMap({ gridArea: `${row} / ${column}`, '--turn': `${i * 45 + 90}deg` })
      const chosen = facing === view.facing
      return html`<button
        role="radio"
        style=${style}
        aria-label=${facing}
        aria-checked=${chosen}
        tabindex=${chosen ? 0 : -1}
        @click=${() => look({ facing })}
      >
        ${icon('up')}
      </button>`
    })}
  </div>`
}

function notices(): Markup {
  const missing = studio.work.art?.missing ?? []
  const lacking = `${missing.join(', ')} ${missing.length > 1 ? 'are' : 'is'} missing, so numbered boxes stand in. Drop the image here.`
  const lasting = [stage.problem ?? [], missing.length > 0 ? lacking : []].flat()
  return html`<div class="notices">
    ${studio.notices.map(
      ({ kind, text }) =>
        html`<div class="notice ${kind}" role="alert">
          <p>${text}</p>
          ${iconButton('close', 'Dismiss', dismiss)}
        </div>`,
    )}
    ${lasting.map((text) => html`<div class="notice note" role="alert"><p>${text}</p></div>`)}
  </div>`
}

export function stageView(): Markup {
  const { playing, rate } = player
  const setRate = (chosen: number) => (player.rate = chosen)
  return html`<div id="stage">
    ${stage.canvas}
    <ol class="fired" aria-label="Events fired"></ol>
    ${compass()}
    <div class="transport">
      ${iconButton(playing ? 'pause' : 'play', playing ? 'Pause' : 'Play', () => setPlaying(!playing))}
      ${select('Preview speed', rate, RATES, setRate)}
      ${select('Zoom', stage.zoom, ZOOMS, (zoom) => (stage.zoom = zoom))}
      <span class="clock"></span>
    </div>
    ${notices()}
  </div>`
}
