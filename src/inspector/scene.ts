// Where entities are on the page. Pixi's objects are only read, so nothing of Pixi is imported.
import type { Store } from '../../components/store'
import type { PointColumns } from '../adapter/point-columns'
import { badArgument, checkFunction, checkOptions } from '../commands/arguments'
import type { StateDefinition } from '../library/definition'
import type { Point, Rect, Sheet } from '../sheets/sheet'

/** A Pixi container, sprite or Spine view. */
interface Placed {
  toGlobal(point: Point): Point
}

/**
 * Tells the inspector where entities are drawn, for picking and the overlay. Give `sprite`, or `position` as the crowd
 * takes it, or both. It is read on every frame, so a getter can follow a column that is replaced.
 */
export interface InspectorScene {
  /** The Pixi application, or any canvas with the size of its coordinate space. */
  readonly app: { readonly canvas: Element; readonly screen: { readonly width: number; readonly height: number } }
  /** An entity's sprite or Spine view, if it has one. */
  readonly sprite?: (eid: number) => (Placed & { readonly anchor?: Point }) | undefined
  /** The game's own columns, in the coordinates of `view`. */
  readonly position?: PointColumns
  /** The container that `position` is measured in. Default: the crowd's view, or else the screen. */
  readonly view?: Placed
  /** The crowd that draws the entities. A click then picks the member that it draws in front. */
  readonly crowd?: { readonly view: Placed; pick(x: number, y: number): number | undefined }
  /** A column in radians, as for the crowd. */
  readonly rotation?: ArrayLike<number>
  /** One column for both axes or one each, as for the crowd. */
  readonly scale?: ArrayLike<number> | PointColumns
  /** The anchor of frames that have none, as for the crowd. */
  readonly anchor?: Point | number
  /** The sheet that frames belong to, or one for each entity. It gives the frame's outline and its hitboxes. */
  readonly sheet?: Sheet<StateDefinition> | ((eid: number) => Sheet<StateDefinition> | undefined)
}

/** An entity on the page, in CSS pixels of the viewport. */
interface Figure {
  readonly anchor: Point
  /** The corners of the frame's pixels; none without a sheet. */
  readonly outline: readonly Point[]
  readonly hitboxes: readonly { readonly name: string; readonly corners: readonly Point[] }[]
  /** The frame of reference in which its facing is measured. */
  readonly ground: DOMMatrix
}

export function checkScene(scene: InspectorScene): void {
  const { app, sprite, position, view, crowd } = scene ?? {}
  if (!app?.screen || !app.canvas?.getBoundingClientRect) throw badArgument('scene.app', app, 'a Pixi application')
  checkOptions(scene, ['app', 'sprite', 'position', 'view', 'crowd', 'rotation', 'scale', 'anchor', 'sheet'])
  if (sprite !== undefined) checkFunction('scene.sprite', sprite)
  if (view !== undefined && !view?.toGlobal) throw badArgument('scene.view', view, 'a Pixi container')
  if (crowd !== undefined && !(crowd?.view && crowd.pick)) throw badArgument('scene.crowd', crowd, 'a crowd')
  if (position === undefined ? !sprite : !position?.x || !position.y) {
    throw badArgument('scene.position', position, '{ x, y } columns, or else scene.sprite')
  }
}

export function matrixOf(placed: Placed | undefined): DOMMatrix {
  if (!placed || ('destroyed' in placed && placed.destroyed)) return new DOMMatrix()
  const [o, x, y] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([x, y]) => placed.toGlobal({ x, y }))
  return new DOMMatrix([x.x - o.x, x.y - o.y, y.x - o.x, y.y - o.y, o.x, o.y])
}

export function screenToPage({ app }: InspectorScene): DOMMatrix {
  const { left, top, width, height } = app.canvas.getBoundingClientRect()
  return new DOMMatrix([width / app.screen.width, 0, 0, height / app.screen.height, left, top])
}

export function spriteOf(scene: InspectorScene, eid: number) {
  const sprite = scene.sprite?.(eid)
  return sprite && !('destroyed' in sprite && sprite.destroyed) ? sprite : undefined
}

/** A crowd member's matrix within its view: the game's columns, with the pose on top. */
function placeByColumns({ PoseTable }: Store, { position, rotation, scale }: InspectorScene, eid: number) {
  if (!position || !Number.isFinite(position.x[eid] + position.y[eid])) return undefined
  const channel = (name: string, rest: number) => PoseTable.channels.get(name)?.values[eid] ?? rest
  const { x: scaleX, y: scaleY } = scale && 'x' in scale ? scale : { x: scale, y: scale }
  return new DOMMatrix()
    .translate(position.x[eid] + channel('x', 0), position.y[eid] + channel('y', 0))
    .rotate((((rotation?.[eid] ?? 0) + channel('rotation', 0)) * 180) / Math.PI)
    .scale((scaleX?.[eid] ?? 1) * channel('scaleX', 1), (scaleY?.[eid] ?? 1) * channel('scaleY', 1))
    .scale(PoseTable.flipX[eid] ? -1 : 1, PoseTable.flipY[eid] ? -1 : 1)
}

export function locate(store: Store, scene: InspectorScene, eid: number): Figure | undefined {
  const page = screenToPage(scene)
  const ground = page.multiply(matrixOf(scene.view ?? scene.crowd?.view))
  const sprite = spriteOf(scene, eid)
  const local = sprite ? matrixOf(sprite) : placeByColumns(store, scene, eid)
  if (!local) return undefined
  const matrix = (sprite ? page : ground).multiply(local)
  const anchor = { x: matrix.e, y: matrix.f }
  if (!Number.isFinite(anchor.x + anchor.y)) return undefined

  const sheet = typeof scene.sheet === 'function' ? scene.sheet(eid) : scene.sheet
  const frame = store.Animator.library[eid] ? sheet?.frames[store.PoseTable.frame[eid]] : undefined
  if (!sheet || !frame) return { anchor, ground, outline: [], hitboxes: [] }
  const given = sprite?.anchor ?? frame.anchor ?? scene.anchor ?? 0
  const origin = typeof given === 'number' ? { x: given, y: given } : given
  const pixels = matrix
    .scale(1 / (sheet.pages[frame.page].scale ?? 1))
    .translate(-origin.x * frame.size.width, -origin.y * frame.size.height)
  const cornersOf = ({ x, y, width, height }: Rect) =>
    [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ].map(([x, y]) => pixels.transformPoint({ x, y }))
  // A slice over the whole canvas is there to carry the pivot.
  const slices = Object.entries(frame.hitboxes ?? {}).filter(
    ([, box]) => box.width < frame.size.width || box.height < frame.size.height,
  )
  const hitboxes = slices.map(([name, box]) => ({ name, corners: cornersOf(box) }))
  return { anchor, ground, outline: cornersOf(frame.trim), hitboxes }
}
