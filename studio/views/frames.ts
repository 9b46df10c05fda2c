// Picks a clip's frames from its sheet, and times them.
import { html, nothing, svg } from 'lit-html'
import { guard } from 'lit-html/directives/guard.js'
import type { SpriteArt } from '../files/art'
import { setSteps, type Step, stepsOf } from '../model/clips'
import { parseNumber, range, round } from '../model/numbers'
import { fieldsOf } from '../model/states'
import { attempt, edit, studio } from '../model/studio'
import { player } from '../preview/player'
import { pageUrl, thumbnailsOf } from '../preview/thumbnails'
import { drag, pointIn } from './drag'
import { iconButton, type Markup, refusalAt, textInput } from './fields'

const FRAMES = 'frames'
const MOST_OUTLINES = 4000
const MOST_CARDS = 200

/** The frames under a drag. They become the clip's on its release, so that no event is refused on the way. */
let picking: readonly number[] | undefined

const set = (steps: readonly Step[]) => edit((definition) => setSteps(definition, player.timeline.clip, steps))

/** From one frame to another, forwards or backwards: down their column if they share one, and otherwise by number. */
function framesBetween({ sheet: { frames } }: SpriteArt, first: number, last: number): number[] {
  const all = range(Math.abs(last - first) + 1).map((i) => first + i * Math.sign(last - first))
  const inColumn = (frame: number) => frames[frame].rect.x === frames[first].rect.x
  return inColumn(last) ? all.filter(inColumn) : all
}

function pick(art: SpriteArt, page: number, press: PointerEvent, steps: readonly Step[]): void {
  const picture = press.currentTarget as SVGSVGElement
  const frameAt = (event: PointerEvent) => {
    const { x, y } = pointIn(picture, event)
    return art.sheet.frames.findIndex(
      ({ rect, page: on }) =>
        on === page && x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height,
    )
  }
  const first = frameAt(press)
  if (first < 0 || press.button !== 0) return
  const follow = (event: PointerEvent) => {
    if (frameAt(event) >= 0) picking = framesBetween(art, first, frameAt(event))
    studio.onChange()
  }
  const release = () => {
    const picked = (picking ?? []).map((frame): Step => [frame, steps.at(-1)?.[1] ?? 0.1])
    picking = undefined
    attempt(FRAMES, () => set(press.shiftKey ? [...steps, ...picked] : picked))
  }
  follow(press)
  drag(press, follow, release)
}

function pageView(art: SpriteArt, page: number, steps: readonly Step[]): Markup {
  const { frames } = art.sheet
  const { width, height } = art.images[page]
  const outlines = (list: readonly number[], className: string) =>
    list
      .filter((frame) => frames[frame]?.page === page)
      .slice(0, MOST_OUTLINES)
      .map((frame) => {
        const { x, y, width, height } = frames[frame].rect
        return svg`<rect class=${className} x=${x} y=${y} width=${width} height=${height}><title>Frame ${frame}</title></rect>`
      })
  return html`<svg
    class="cells picker"
    style="min-height: ${Math.min(height, 1200)}px"
    viewBox="0 0 ${width} ${height}"
    role="img"
    aria-label="Page ${page + 1} of the sheet"
    @pointerdown=${(press: PointerEvent) => pick(art, page, press, steps)}
  >
    <image href=${pageUrl(art, page)} width=${width} height=${height} />
    ${guard([art.sheet], () => outlines(range(frames.length), ''))}
    ${outlines(picking ?? steps.map(([frame]) => frame), 'lit')}
  </svg>`
}

function cards(art: SpriteArt, steps: readonly Step[]): Markup[] {
  const shown = steps.slice(0, MOST_CARDS)
  const pictures = thumbnailsOf(
    art,
    shown.map(([frame]) => frame),
  )
  return shown.map(([frame, seconds], i) => {
    const id = `Seconds of step ${i + 1}`
    const arrange = (list: readonly Step[]) => () => attempt(FRAMES, () => set(list))
    return html`<div class="line">
        ${pictures[i] ? html`<img src=${pictures[i]} alt="" />` : nothing}
        ${textInput({ id: `Frame of step ${i + 1}`, value: `${frame}`, enter: (text) => set(steps.with(i, [parseFrame(art, text), seconds])) })}
        ${textInput({ id, value: `${round(seconds, 4)}`, enter: (text) => set(steps.with(i, [frame, parseNumber(text)])) })}
        ${iconButton('up', `Move step ${i + 1} earlier`, arrange(steps.toSpliced(i - 1, 2, steps[i], steps[i - 1])), i === 0)}
        ${iconButton('close', `Remove step ${i + 1}`, arrange(steps.toSpliced(i, 1)), steps.length === 1)}
      </div>
      ${refusalAt(id, `Frame of step ${i + 1}`)}`
  })
}

function parseFrame({ sheet: { frames } }: SpriteArt, text: string): number {
  const frame = parseNumber(text)
  if (!frames[frame]) throw new Error(`The sheet has the frames 0 to ${frames.length - 1}.`)
  return frame
}

export function framesTab(): Markup {
  const { definition, work } = studio
  const { clip } = player.timeline
  const { type = 'clip', fps } = fieldsOf(definition, clip)
  const { art } = work
  if (!art || art.kind === 'spine' || type !== 'clip')
    return html`<div class="empty"><p>Choose a clip of a sprite sheet to pick its frames.</p></div>`
  const steps = stepsOf(definition, clip)
  const rate = {
    id: 'Frames a second',
    value: `${fps ?? ''}`,
    placeholder: 'uneven',
    disabled: steps.length === 0,
    enter: (text: string) => {
      if (!(parseNumber(text) > 0)) throw new Error('The rate must be above 0.')
      set(steps.map(([frame]) => [frame, 1 / parseNumber(text)]))
    },
  }
  return html`<div class="workbench">
      <div class="bench-side">
        <div class="line"><b>${clip}</b>${textInput(rate)}f/s</div>
        ${refusalAt(rate.id)}
        <div class="line help"><span class="spacer"></span>Frame, and its seconds</div>
        ${cards(art, steps)}
      </div>
      <div class="bench-view">${art.images.map((_, page) => pageView(art, page, steps))}</div>
    </div>
    ${
      studio.refusal?.field === FRAMES
        ? refusalAt(FRAMES)
        : html`<p class="help">Drag over the sheet to pick the frames. With Shift, they are added.</p>`
    }`
}
