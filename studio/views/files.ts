import { html, nothing } from 'lit-html'
import { listWarnings } from '../files/art'
import { kindOf } from '../files/classify'
import { host } from '../files/host'
import { openExample } from '../files/transfer'
import { studio } from '../model/studio'
import type { Markup } from './fields'
import { folderList } from './folder'
import { gridEditor } from './grid-editor'

const KINDS: Record<string, string> = { sheet: 'Sheet', image: 'Image', skeleton: 'Skeleton', atlas: 'Atlas' }

export function filesTools(): Markup {
  return html`${host.examples.map(({ title, load }) => html`<button @click=${() => openExample(load)}>${title}</button>`)}`
}

export function filesTab(): Markup {
  return html`<div class="files-tab">
    ${folderList()}
    <div class="open-files">${openFiles()}</div>
  </div>`
}

function openFiles(): Markup {
  const { art, project } = studio.work
  const warnings = listWarnings(art, project.definition).map((text) => html`<p class="warning">${text}</p>`)
  if (art?.kind === 'grid' && project.grid) return html`${gridEditor(art, project.grid)}${warnings}`
  const size = (base64: string) => `${Math.ceil((base64.length * 0.75) / 1024)} KiB`
  return html`<div class="files">
    <ul aria-label="Files">
      ${project.files.map((file) => html`<li><small>${KINDS[kindOf(file)]}</small><b>${file.name}</b><small>${size(file.base64)}</small></li>`)}
      ${art?.missing.map((name) => html`<li class="missing"><small>Image</small><b>${name}</b><small>missing</small></li>`) ?? nothing}
    </ul>
    ${warnings}
    <p class="help">
      Drop files anywhere on this page: an Aseprite document, a sprite sheet with its images (Aseprite, TexturePacker,
      Phaser, Starling), a plain image to cut into a grid, a Spine export with its atlas and images, or a library or
      project saved from here. A new export under the same name keeps your tuning.
    </p>
  </div>`
}
