// Draws anchors, hitboxes and points on a frame.
import type { Point, Rect, Size } from 'bitecs-animation/sheets'
import { html, nothing, svg } from 'lit-html'
import type { SpriteArt } from '../files/art'
import { marksOn, takesMarks } from '../files/sheet-file'
import { type Mark, setMark } from '../model/marks'
import { notesOf } from '../model/notes'
import { clamp, parseNumber, range, round } from '../model/numbers'
import { attempt, edit, studio } from '../model/studio'
import { player, scrub } from '../preview/player'
import { frameUrl, thumbnailsOf } from '../preview/thumbnails'
import { drag, pointIn } from './drag'
import { iconButton, type Markup, type Option, refusalAt, selectRow, textInput, textRow } from './fields'

const MARKS = 'marks'
const MOST_PICTURES = 200
type Scope = 'frame' | 'clip' | 'sheet'

const TOOLS: Option<Mark['kind']>[] = [
  ['hitboxes', 'Hitbox'],
  ['points', 'Point'],
  ['anchor', 'Anchor'],
]
const SCOPES: Option<Scope>[] = [
  ['frame', 'This frame'],
  ['clip', 'Every frame of the clip'],
  ['sheet', 'Every frame of the sheet'],
]

/** Each tool remembers its name, and which frames it draws on. */
const tools: Record<Mark['kind'], { name: string; scope: Scope }> = {
  hitboxes: { name: 'hit', scope: 'frame' },
  points: { name: 'hand', scope: 'frame' },
  anchor: { name: '', scope: 'sheet' },
}
let tool: Mark['kind'] = 'hitboxes'
/** Which of the clip's frames is drawn on while the preview plays. */
let held = 0

function put(art: SpriteArt, frame: number, mark: Mark): void {
  const frames = { frame: [frame], clip: player.timeline.frames, sheet: range(art.sheet.frames.length) }
  edit((definition) => setMark(definition, frames[tools[mark.kind].scope], mark))
}

function draw(art: SpriteArt, frame: number, size: Size, press: PointerEvent): void {
  const picture = press.currentTarget as SVGSVGElement
  const pixelAt = (event: PointerEvent): Point => {
    const { x, y } = pointIn(picture, event)
    return { x: clamp(Math.round(x), 0, size.width), y: clamp(Math.round(y), 0, size.height) }
  }
  const start = pixelAt(press)
  const { name } = tools[tool]
  const follow = (event: PointerEvent) => {
    const { x, y } = pixelAt(event)
    const [width, height] = [Math.abs(x - start.x), Math.abs(y - start.y)]
    const box = { x: Math.min(x, start.x), y: Math.min(y, start.y), width, height }
    attempt(MARKS, () => {
      if (tool === 'anchor') put(art, frame, { kind: tool, shape: { x, y } })
      else if (tool === 'points') put(art, frame, { kind: tool, name, shape: { x, y } })
      else if (width > 0 && height > 0) put(art, frame, { kind: tool, name, shape: box })
    })
  }
  drag(press, follow, follow)
}

function markLine(art: SpriteArt, frame: number, mark: Mark, removable: boolean): Markup {
  const title = mark.kind === 'anchor' ? 'anchor' : `${mark.kind === 'points' ? 'point' : 'hitbox'} ${mark.name}`
  const shape = Object.entries(mark.shape ?? {})
  const field = ([key, value]: [string, number]) => {
    const enter = (text: string) => {
      const number = parseNumber(text)
      if (key.length > 1 && number <= 0) throw new Error(`The ${key} must be above 0.`)
      put(art, frame, { ...mark, shape: { ...(mark.shape as Rect), [key]: number } })
    }
    return textInput({ id: `${key} of ${title}`, value: `${round(value)}`, enter })
  }
  const remove = () => attempt(MARKS, () => put(art, frame, { ...mark, shape: undefined }))
  return html`<div class="line mark ${mark.kind}">
      <b title=${title}>${mark.name ?? title}</b
      >${shape.map(field)}${iconButton('close', `Remove ${title}`, remove, !removable)}
    </div>
    ${refusalAt(...shape.map(([key]) => `${key} of ${title}`))}`
}

function markShape({ kind, shape }: Mark, unit: number) {
  const { x, y, width, height } = shape as Rect
  if (kind === 'hitboxes') return svg`<rect class=${kind} x=${x} y=${y} width=${width} height=${height} />`
  if (kind === 'points') return svg`<circle class=${kind} cx=${x} cy=${y} r=${unit} />`
  return svg`<path class=${kind} d="M${x - unit * 3} ${y}h${unit * 6}M${x} ${y - unit * 3}v${unit * 6}" />`
}

export function marksTab(): Markup {
  const { art } = studio.work
  const { frames, edges } = player.timeline
  if (!player.playing) held = edges.findLastIndex((edge) => edge <= player.time + 1e-6)
  const step = clamp(held, 0, frames.length - 1)
  const frame = frames[step]
  if (!takesMarks(art) || !art.sheet.frames[frame])
    return html`<div class="empty">
      <p>Choose a clip of a sheet of one image to draw on its frames. An Aseprite document has slices of its own.</p>
    </div>`

  const { size } = art.sheet.frames[frame]
  const drawn = notesOf(studio.definition).marks?.[frame]
  const { anchor, hitboxes, points } = marksOn(art.sheet.frames[frame], drawn)
  const marks = [
    { kind: 'anchor', shape: anchor },
    ...Object.entries(hitboxes).map(([name, shape]) => ({ kind: 'hitboxes', name, shape }) as const),
    ...Object.entries(points).map(([name, shape]) => ({ kind: 'points', name, shape }) as const),
  ] satisfies Mark[]
  const isDrawn = ({ kind, name }: Mark) =>
    kind === 'anchor' ? !!drawn?.anchor : Object.hasOwn(drawn?.[kind] ?? {}, name)
  const settings = tools[tool]
  const unit = Math.max(size.width, size.height) / 80
  const pictures = thumbnailsOf(art, frames.slice(0, MOST_PICTURES))
  const stepButton = (picture: string | undefined, i: number) =>
    html`<button class="plain" aria-label="Step ${i + 1}" aria-current=${i === step} @click=${() => scrub(edges[i])}>
      <img src=${picture ?? nothing} alt="" />
    </button>`
  return html`<div class="workbench">
      <div class="bench-side">
        ${selectRow('Draw', tool, TOOLS, (chosen) => (tool = chosen))}
        ${tool === 'anchor' ? nothing : textRow('Name', { id: 'Name to draw', value: settings.name, enter: (name) => (settings.name = name) })}
        ${selectRow('On', settings.scope, SCOPES, (scope) => (settings.scope = scope))}
        ${marks.map((mark) => markLine(art, frame, mark, isDrawn(mark)))}
      </div>
      <div class="bench-view">
        <div class="steps">${pictures.map(stepButton)}</div>
        <svg
          class="cells drawing"
          viewBox="0 0 ${size.width} ${size.height}"
          role="img"
          aria-label="The frame"
          @pointerdown=${(press: PointerEvent) => draw(art, frame, size, press)}
        >
          <rect class="paper" width=${size.width} height=${size.height} />
          <image href=${frameUrl(art, frame)} width=${size.width} height=${size.height} />
          ${marks.map((mark) => markShape(mark, unit))}
        </svg>
      </div>
    </div>
    ${
      studio.refusal?.field === MARKS
        ? refusalAt(MARKS)
        : html`<p class="help">Drag on the frame for a hitbox, and click for a point or the anchor.</p>`
    }`
}
