import { html, nothing } from 'lit-html'
import { artNamedAs } from '../folder/companions'
import { folder, openPath } from '../folder/folder'
import { libraryPath } from '../folder/outputs'
import type { Entry } from '../folder/protocol'
import { NO_WORK, studio } from '../model/studio'
import type { Markup } from './fields'

const MOST_SHOWN = 300
const KINDS: Record<string, string> = { library: 'Library', sheet: 'Sheet', skeleton: 'Spine', image: 'Image' }

let filter = ''

/** The art and libraries of the served folder. An image that goes with a sheet of its name is left out. */
export function folderList(): Markup {
  if (!folder.listing) return nothing
  const { root, entries, partial } = folder.listing
  const described = entries.filter(({ kind }) => kind === 'sheet' || kind === 'skeleton')
  const shown = entries
    .filter(({ path, kind }) => KINDS[kind] && path.toLowerCase().includes(filter.toLowerCase()))
    .filter(({ path, kind }) => kind !== 'image' || !artNamedAs(path, described))
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }))
  const { work } = studio
  const current = work === NO_WORK ? [] : [libraryPath(work), work.project.files[0]?.path]
  const item = ({ path, kind }: Entry) =>
    html`<li>
      <button class="plain" aria-label=${path} aria-current=${current.includes(path)} @click=${() => openPath(path)}>
        <small>${KINDS[kind]}</small>${path}
      </button>
    </li>`
  const search = ({ target }: Event) => {
    filter = (target as HTMLInputElement).value
    studio.onChange()
  }
  return html`<div class="folder-list">
    <p class="help">${root}</p>
    <input type="search" aria-label="Search files" placeholder="Search files" .value=${filter} @input=${search} />
    <ul aria-label="Folder">
      ${shown.slice(0, MOST_SHOWN).map(item)}
    </ul>
    ${shown.length === 0 ? html`<p class="help">No art or library was found. Drop some on this page.</p>` : nothing}
    ${shown.length > MOST_SHOWN ? html`<p class="help">There are more: search to find them.</p>` : nothing}
    ${partial ? html`<p class="warning">There are too many files to list. Start the studio on your art's folder.</p>` : nothing}
  </div>`
}
