import type { Direction } from 'bitecs-animation'
import type { GridLayout, GridState } from 'bitecs-animation/sheets'
import { html, nothing, svg } from 'lit-html'
import { guard } from 'lit-html/directives/guard.js'
import { DIRECTIONS } from '../model/directions'
import type { SpriteArt } from '../files/art'
import { clipsOf, cutGrid, guessGrid } from '../files/grid-art'
import { patch } from '../model/edits'
import { lostClips } from '../model/losses'
import { fitToArt, renameTuned } from '../model/merge'
import { parseNumber, range } from '../model/numbers'
import { freeName, own } from '../model/states'
import { attempt, look, propose, studio } from '../model/studio'
import { player } from '../preview/player'
import { pageUrl } from '../preview/thumbnails'
import { iconButton, type Markup, type Option, refusalAt, row, selectRow, textInput, textRow } from './fields'

const MOST_OUTLINES = 4000
const PRESETS: Option<GridLayout['preset']>[] = [
  [undefined, 'My own cells'],
  ['lpc', 'LPC'],
  ['rpgMakerMZ', 'RPG Maker MV or MZ'],
  ['rpgMaker2000', 'RPG Maker 2000'],
]
const ORDERS = [
  'down, up, left, right',
  'down, left, right, up',
  'up, left, down, right',
  'down, up, right',
  'down, downRight, right, upRight, up, upLeft, left, downLeft',
]

/** Cuts the image anew. `renamed` carries a clip's tuning, and that of its directions, over to its new name. */
function recut(art: SpriteArt, grid: GridLayout, renamed?: readonly [string, string]): void {
  const { project } = studio.work
  const cut = cutGrid(grid, art.files[0], art.images[0])
  let tuned = { definition: project.definition, states: art.states }
  for (const suffix of renamed ? ['', ...(grid.directions ?? []).map((direction) => `-${direction}`)] : []) {
    const [from, to] = renamed?.map((name) => name + suffix) ?? []
    tuned = renameTuned(tuned, from, to)
  }
  const { definition, losses } = fitToArt(tuned, cut.states)
  const clips = grid.preset === project.grid?.preset ? [] : lostClips(project.grid, grid)
  void propose({ art: cut, project: { ...project, grid, definition } }, [...clips, ...losses])
}

function parseWhole(text: string, least: number): number {
  const number = parseNumber(text)
  if (!Number.isInteger(number) || number < least || number > 100_000)
    throw new Error(`Write a whole number from ${least} to 100000.`)
  return number
}

function parseDirections(text: string): Direction[] | undefined {
  const words = text.split(/[\s,]+/).filter(Boolean)
  const directions = words.map((word) => {
    const found = DIRECTIONS.find((direction) => direction.toLowerCase() === word.toLowerCase().replace(/[-_]/, ''))
    if (!found) throw new Error(`"${word}" is not a direction. They are ${DIRECTIONS.join(', ')}.`)
    return found
  })
  return directions.length > 0 ? directions : undefined
}

function clipRows(art: SpriteArt, grid: GridLayout): Markup {
  const clips = Object.entries(clipsOf(grid, art.images[0]))
  const setClips = (list: [string, GridState][], renamed?: [string, string]) =>
    recut(art, { ...grid, states: Object.fromEntries(list) }, renamed)
  const clipRow = ([name, clip]: [string, GridState], i: number) => {
    const ids = ['Name', 'Row', 'Column', 'Frames'].map((field) => `${field} of clip ${i + 1}`)
    const set = (changes: Partial<GridState>) => setClips(clips.with(i, [name, { ...clip, ...changes }]))
    const rename = (after: string) => {
      if (own(studio.definition.states, after)) throw new Error(`There is a state "${after}" already.`)
      setClips(clips.with(i, [after, clip]), [name, after])
      look({ state: after })
    }
    const remove = () => attempt(ids[0], () => setClips(clips.toSpliced(i, 1)))
    return html`<div
        class="clip ${name === studio.view.state ? 'selected' : ''}"
        @focusin=${() => name === studio.view.state || look({ state: name })}
      >
        ${textInput({ id: ids[0], value: name, enter: rename })}
        ${textInput({ id: ids[1], value: `${clip.row ?? 0}`, enter: (text) => set({ row: parseWhole(text, 0) }) })}
        ${textInput({ id: ids[2], value: `${clip.column ?? 0}`, enter: (text) => set({ column: parseWhole(text, 0) }) })}
        ${textInput({ id: ids[3], value: `${clip.frames.length}`, enter: (text) => set({ frames: range(parseWhole(text, 1)) }) })}
        ${iconButton('close', `Remove clip ${i + 1}`, remove, clips.length === 1)}
      </div>
      ${refusalAt(...ids)}`
  }
  const name = freeName('clip', Object.keys(studio.definition.states))
  const add = () => attempt('Add clip', () => setClips([...clips, [name, { frames: [0] }]]))
  return html`<div class="clip heading"><span>Clip</span><span>Row</span><span>Column</span><span>Frames</span></div>
    ${clips.map(clipRow)}<button @click=${add}>Add clip</button>${refusalAt('Add clip')}`
}

/** The image with its cells, those of the selected state lit. */
function picture(art: SpriteArt): Markup {
  const { sheet } = art
  const [image] = art.images
  const columns = new Set(sheet.frames.map(({ rect }) => rect.x)).size
  const outline = (frame: number, className: string) => {
    const { x, y, width, height } = sheet.frames[frame].rect
    return svg`<rect class=${className} x=${x} y=${y} width=${width} height=${height}><title>Row ${Math.floor(frame / columns)}, column ${frame % columns}</title></rect>`
  }
  const lit = player.timeline.frames.filter((frame) => frame < sheet.frames.length).slice(0, MOST_OUTLINES)
  return html`<svg
    class="cells"
    viewBox="0 0 ${image.width} ${image.height}"
    role="img"
    aria-label="The image and its cells"
  >
    <image href=${pageUrl(art, 0)} width=${image.width} height=${image.height} />
    ${guard([sheet], () => range(Math.min(sheet.frames.length, MOST_OUTLINES)).map((frame) => outline(frame, '')))}
    ${lit.map((frame) => outline(frame, 'lit'))}
  </svg>`
}

/** A library holds only the numbers of frames, so the game must cut the image in the same way. */
function loadingCode(
  { files: [file], images: [{ width, height }] }: SpriteArt,
  { preset, cell, margin, spacing, anchor }: GridLayout,
): string {
  return `gridSheet(${JSON.stringify({ image: file.name, size: { width, height }, preset, cell, margin, spacing, anchor })})`
}

export function gridEditor(art: SpriteArt, grid: GridLayout): Markup {
  const set = (changes: Partial<GridLayout>) => recut(art, patch(grid, changes))
  const { cell = { width: 1, height: 1 }, preset } = grid
  const side = (key: 'width' | 'height') =>
    textInput({
      id: `Cell ${key}`,
      value: `${cell[key]}`,
      enter: (text) => set({ cell: { ...cell, [key]: parseWhole(text, 1) } }),
    })
  const whole = (id: string, key: 'margin' | 'spacing' | 'character') =>
    textInput({ id, value: `${grid[key] ?? 0}`, enter: (text) => set({ [key]: parseWhole(text, 0) }) })
  const lines: Option<GridLayout['directionsIn']>[] = [
    ['rows', 'along rows'],
    ['columns', 'down columns'],
  ]
  const directions = { id: 'Directions', value: grid.directions?.join(', ') ?? '', placeholder: 'none', list: 'orders' }
  const ownCells = () =>
    html`${row('Cell', 'Cell width', html`${side('width')}×${side('height')}`, 'In pixels.')}${refusalAt('Cell height')}
      ${row('Gaps', 'Margin', html`${whole('Margin', 'margin')}margin ${whole('Spacing', 'spacing')}between`)}${refusalAt('Spacing')}
      ${selectRow('Frames run', grid.directionsIn ?? 'rows', lines, (directionsIn) => set({ directionsIn }))}
      ${textRow('Directions', { ...directions, enter: (text) => set({ directions: parseDirections(text) }) }, 'Which way each line of a clip faces, in order.')}
      <datalist id="orders">${ORDERS.map((order) => html`<option value=${order}></option>`)}</datalist>
      ${clipRows(art, grid)}`
  return html`<div class="grid-editor">
    <div>
      ${selectRow('Layout', preset, PRESETS, (preset) => recut(art, preset ? { preset } : guessGrid(art.images[0] as ImageBitmap)))}
      ${preset ? nothing : ownCells()}
      ${preset?.startsWith('rpgMaker') ? row('Character', 'Character', whole('Character', 'character'), 'From 0 to 7.') : nothing}
      <p class="help">The game cuts the same frames with <code>${loadingCode(art, grid)}</code></p>
    </div>
    ${picture(art)}
  </div>`
}
