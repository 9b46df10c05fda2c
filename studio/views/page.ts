import { html, nothing } from 'lit-html'
import { listWarnings } from '../files/art'
import { download } from '../files/download'
import { takeFiles } from '../files/transfer'
import { needsSheetFile, takesMarks, toSheetFile } from '../files/sheet-file'
import { folder, isSaved, saveToFolder } from '../folder/folder'
import { exported, libraryPath } from '../folder/outputs'
import { toJson, toModule } from '../model/export'
import { writeProject } from '../model/project'
import { look, NO_WORK, redo, studio, suits, type Tab, undo } from '../model/studio'
import { arrowSteps } from './axis'
import { childrenPanel } from './children-panel'
import { controllerPanel } from './controller-panel'
import { curvesTab, keyPanel } from './curves'
import { eventPanel } from './event-panel'
import { fadeTable } from './fade-table'
import { focusSoon, iconButton, isTyping, type Markup } from './fields'
import { filesTab, filesTools } from './files'
import { framesTab } from './frames'
import { graphTab, graphTools } from './graph'
import { layersPanel } from './layers-panel'
import { marksTab } from './marks'
import { mixerTab, mixerTools } from './mixer'
import { parametersPanel, skinPanel } from './parameters'
import { questionDialog } from './question'
import { stageView } from './stage'
import { stateList, subjectState } from './state-list'
import { libraryPanel, statePanel } from './state-panel'
import { timelineTab, timelineTools } from './timeline'
import { pairPanel, transitionTab } from './transition'

const TABS: Record<Tab, { title: string; content: () => Markup; tools?: () => Markup }> = {
  timeline: { title: 'Timeline', content: timelineTab, tools: timelineTools },
  transition: { title: 'Transition', content: transitionTab },
  fades: { title: 'Fades', content: fadeTable },
  mixer: { title: 'Mixer', content: mixerTab, tools: mixerTools },
  files: { title: 'Files', content: filesTab, tools: filesTools },
  frames: { title: 'Frames', content: framesTab },
  hitboxes: { title: 'Hitboxes', content: marksTab },
  curves: { title: 'Curves', content: curvesTab },
  graph: { title: 'Graph', content: graphTab, tools: graphTools },
}
export const TAB_ORDER = Object.keys(TABS) as Tab[]

const SAVING = {
  idle: 'An example. Drop your own sheet anywhere.',
  saving: 'Saving…',
  saved: 'Saved in this browser',
  failed: 'This browser cannot keep your work: use Save project.',
  off: 'Not kept in this browser: use Save project.',
}

export function openTab(tab: Tab): void {
  const { definition, view } = studio
  const subject = subjectState()
  const state = [subject, ...Object.keys(definition.states)].find((name) => suits(tab, name)) ?? subject
  look({ tab, state, event: state === view.state ? view.event : undefined })
}

export function pickFiles(): void {
  document.querySelector<HTMLInputElement>('input[type=file]')?.click()
}

export function save(): void {
  // Leaving a box enters what was typed there.
  if (isTyping(document.activeElement)) (document.activeElement as HTMLElement).blur()
  if (folder.listing) saveToFolder()
  else saveProject()
}

function saveProject(): void {
  download('studio.json', JSON.stringify(writeProject(studio.work.project)))
}

function status(): string {
  const { opening, work, saving } = studio
  if (opening > 0) return 'Opening…'
  if (!folder.listing) return SAVING[saving]
  if (!folder.reachable) return 'The command has stopped. Start it again to save.'
  if (work === NO_WORK) return 'Choose art or a library under Files.'
  return `${isSaved(work) ? 'Saved to' : 'Not saved yet:'} ${libraryPath(work)}`
}

function outputButtons(): Markup {
  const { definition, work } = studio
  const { art } = work
  const module = html`<button @click=${() => download('library.ts', toModule(exported(work)))}>
    Export TypeScript
  </button>`
  if (folder.listing) {
    return html`${module}
      <button class="primary" title="Ctrl+S" ?disabled=${work === NO_WORK} @click=${save}>Save</button>`
  }
  const sheet =
    takesMarks(art) && needsSheetFile(art, definition)
      ? html`<button
          title="The frames with their anchors, hitboxes and points, for loadSheet"
          @click=${() => download('sheet.json', toJson(toSheetFile(art, definition)))}
        >
          Export sheet
        </button>`
      : nothing
  return html`<button title="The library and its art in one file, to open here again (Ctrl+S)" @click=${save}>
      Save project
    </button>
    ${sheet}${module}
    <button class="primary" @click=${() => download('library.json', toJson(exported(work)))}>Export JSON</button>`
}

function toolbar(): Markup {
  const { past, future, saving } = studio
  const picked = ({ target }: Event) => {
    const input = target as HTMLInputElement
    if (input.files?.length) takeFiles([...input.files])
    input.value = ''
  }
  return html`<div class="toolbar">
    <h1>Studio</h1>
    <button
      title="A sheet with its images, an image, a Spine export, a library or a project (Ctrl+O)"
      @click=${pickFiles}
    >
      Open files…
    </button>
    <input type="file" multiple hidden @change=${picked} />
    ${iconButton('undo', 'Undo', undo, past.length === 0)}${iconButton('redo', 'Redo', redo, future.length === 0)}
    <span class="saving ${saving}" role="status">${status()}</span>
    ${outputButtons()}
  </div>`
}

function editor(): Markup {
  const { work, definition, view } = studio
  const warnings = listWarnings(work.art, definition).length
  const key = (event: KeyboardEvent) => {
    if (!arrowSteps(event)) return
    openTab(TAB_ORDER.at((TAB_ORDER.indexOf(view.tab) + arrowSteps(event)) % TAB_ORDER.length) ?? view.tab)
    focusSoon('[role="tab"][aria-selected="true"]')
  }
  const tab = (name: Tab, i: number) =>
    html`<button
      role="tab"
      aria-selected=${name === view.tab}
      tabindex=${name === view.tab ? 0 : -1}
      title="Key ${i + 1}"
      @click=${() => openTab(name)}
    >
      ${TABS[name].title}${name === 'files' && warnings > 0 ? html`<b class="count" title="Warnings">${warnings}</b>` : nothing}
    </button>`
  const { title, content, tools } = TABS[view.tab]
  return html`<div class="editor tab-${view.tab}">
    <div class="editor-bar">
      <div role="tablist" aria-label="Editors" @keydown=${key}>${TAB_ORDER.map(tab)}</div>
      ${tools?.()}
    </div>
    <div class="editor-content" role="tabpanel" aria-label=${title}>${content()}</div>
  </div>`
}

export function page(): Markup {
  const { tab } = studio.view
  return html`${toolbar()}${stateList()}
    <div class="middle" aria-busy=${studio.opening > 0 && !studio.question}>${stageView()}${editor()}</div>
    <aside class="settings" aria-label="Settings">
      ${tab === 'transition' || tab === 'fades' ? pairPanel() : eventPanel()}${keyPanel()}${controllerPanel()}
      ${tab === 'graph' ? parametersPanel() : nothing}${statePanel(subjectState())}${childrenPanel(subjectState())}
      ${libraryPanel()}${tab === 'graph' ? nothing : parametersPanel()}${layersPanel()}${skinPanel()}
    </aside>
    <div class="drop-veil"><p>Drop a sheet with its images, a Spine export, or a saved library</p></div>
    ${questionDialog()}`
}
