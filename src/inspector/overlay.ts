// What is drawn over the game's canvas: the chosen entity's frame, anchor, facing and hitboxes. It also takes the click that picks.
import { hasAnimator } from '../../components/world'
import { headingOf } from '../../systems/tree/directions'
import type { Point } from '../sheets/sheet'
import { createShadow, setAttribute, setChildren, setText, svg } from './dom'
import { subjectOf, type Inspection } from './inspection'
import { pick } from './pick'
import { locate, type InspectorScene } from './scene'
import { OVERLAY_STYLES } from './styles'

/** Pixels. */
const ARROW = 46

function toPoints(corners: readonly Point[]): string {
  return corners.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ')
}

function createMarks({ store }: Inspection, scene: InspectorScene, className: string) {
  const outline = svg('polygon', { class: 'outline' })
  const hitboxes = svg('g')
  const boxes: { element: SVGElement; shape: SVGElement; label: SVGElement }[] = []
  const facing = svg('path', { class: 'facing', d: `M8 -1H${ARROW - 9}v-4l9 5l-9 5v-4H8z` })
  const tag = svg('text')
  const pin = svg('g', {}, facing, svg('circle', { class: 'anchor', r: 3.5 }))
  const element = svg('g', { class: className }, outline, hitboxes, pin, tag)

  function draw(eid: number | undefined): void {
    const figure = eid === undefined || !hasAnimator(store, eid) ? undefined : locate(store, scene, eid)
    setAttribute(element, 'display', figure ? 'inline' : 'none')
    if (!figure || eid === undefined) return
    const { anchor, ground } = figure
    const angle = (headingOf(store, eid) * Math.PI) / 4
    const ahead = ground.transformPoint({ x: Math.cos(angle), y: Math.sin(angle), w: 0 })
    setAttribute(outline, 'points', toPoints(figure.outline))
    setAttribute(pin, 'transform', `translate(${toPoints([anchor])})`)
    setAttribute(facing, 'transform', `rotate(${((Math.atan2(ahead.y, ahead.x) * 180) / Math.PI || 0).toFixed(1)})`)
    placeLabel(
      tag,
      'above',
      `#${eid}`,
      figure.outline.length > 0 ? figure.outline : [{ x: anchor.x + 6, y: anchor.y - 4 }],
    )

    const shown = figure.hitboxes.map(({ name, corners }, i) => {
      if (!boxes[i]) {
        const [shape, label] = [svg('polygon'), svg('text')]
        boxes[i] = { element: svg('g', { class: 'hitbox' }, shape, label), shape, label }
      }
      setAttribute(boxes[i].shape, 'points', toPoints(corners))
      placeLabel(boxes[i].label, 'inside', name, corners)
      return boxes[i].element
    })
    setChildren(hitboxes, shown)
  }
  return { element, draw }
}

function placeLabel(label: SVGElement, side: 'above' | 'inside', text: string, corners: readonly Point[]): void {
  setText(label, text)
  setAttribute(label, 'x', (Math.min(...corners.map(({ x }) => x)) + 2).toFixed(1))
  setAttribute(label, 'y', (Math.min(...corners.map(({ y }) => y)) + (side === 'above' ? -5 : 11)).toFixed(1))
}

export function createOverlay(inspection: Inspection, scene: InspectorScene) {
  const { store, act } = inspection
  const page = scene.app.canvas.ownerDocument
  const chosen = createMarks(inspection, scene, 'chosen')
  const hovered = createMarks(inspection, scene, 'hovered')
  const sheet = svg('svg', {}, hovered.element, chosen.element)
  // Not in the panel's container, where a transform would carry it off the canvas.
  const root = createShadow(page.body, 'animation-inspector-overlay', OVERLAY_STYLES)
  root.append(sheet)
  /** Where the pointer has moved to since the last frame. Looking under it visits every entity, so once a frame is enough. */
  let moved: Point | undefined
  let under: number | undefined

  const overlay = {
    visible: true,
    /** While set, the overlay takes the pointer, so the game does not see the click. */
    picking: false,
    update() {
      const { left, top, width, height } = scene.app.canvas.getBoundingClientRect()
      const viewBox = `${left} ${top} ${width} ${height}`
      if (sheet.getAttribute('viewBox') !== viewBox) {
        sheet.setAttribute('viewBox', viewBox)
        Object.assign(sheet.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` })
      }
      sheet.classList.toggle('picking', overlay.picking)
      if (!overlay.picking) under = undefined
      else if (moved) under = pick(store, scene, moved)
      moved = undefined
      hovered.draw(under)
      chosen.draw(overlay.visible ? subjectOf(inspection)?.eid : undefined)
    },
    destroy() {
      page.removeEventListener('keydown', cancel, true)
      root.host.remove()
    },
  }

  function cancel(event: KeyboardEvent): void {
    if (!overlay.picking || event.key !== 'Escape') return
    event.stopPropagation()
    act(() => (overlay.picking = false))
  }
  page.addEventListener('keydown', cancel, true)
  sheet.addEventListener('pointermove', ({ clientX: x, clientY: y }) => (moved = { x, y }))
  for (const type of ['pointerdown', 'mousedown', 'click'])
    sheet.addEventListener(type, (event) => event.stopPropagation())
  sheet.addEventListener('click', ({ clientX: x, clientY: y }) =>
    act(() => {
      const eid = pick(store, scene, { x, y })
      if (eid === undefined) throw new Error('No animated entity is there. Click nearer to one, or press Escape.')
      overlay.picking = false
      inspection.select(eid)
    }),
  )
  return overlay
}

export type Overlay = ReturnType<typeof createOverlay>
