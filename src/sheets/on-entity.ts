// Points and hitboxes of the frame that an entity shows, placed as the adapters place its sprite.
import type { World } from 'bitecs'
import type { PoseTable } from '../../components/pose'
import { animatedStore } from '../../components/world'
import { badArgument } from '../commands/arguments'
import type { StateDefinition } from '../library/definition'
import { getHitbox } from './hitbox'
import type { Point, Rect, Sheet } from './sheet'

type AnySheet = Sheet<StateDefinition>

const spot = { x: 0, y: 0, width: 0, height: 0 }

function poseFor(world: World, eid: number, sheet: AnySheet, out: Point): PoseTable {
  const { PoseTable } = animatedStore(world, eid)
  if (!sheet?.frames) throw badArgument('sheet', sheet, 'a sheet')
  if (typeof out !== 'object' || !out) throw badArgument('out', out, 'an object to write to')
  return PoseTable
}

/** Scales, turns and moves a rectangle by an entity's channels, and leaves in it the upright one around the result. */
function applyChannels({ channels }: PoseTable, eid: number, box: Rect): void {
  const xs = channels.get('x')
  const ys = channels.get('y')
  const rotations = channels.get('rotation')
  const scalesX = channels.get('scaleX')
  const scalesY = channels.get('scaleY')
  const cos = rotations ? Math.cos(rotations.values[eid]) : 1
  const sin = rotations ? Math.sin(rotations.values[eid]) : 0
  const scaleX = scalesX ? scalesX.values[eid] : 1
  const scaleY = scalesY ? scalesY.values[eid] : 1
  const x = box.x * scaleX
  const y = box.y * scaleY
  const width = box.width * scaleX
  const height = box.height * scaleY
  box.x = (xs ? xs.values[eid] : 0) + x * cos - y * sin + Math.min(0, width * cos) + Math.min(0, -height * sin)
  box.y = (ys ? ys.values[eid] : 0) + x * sin + y * cos + Math.min(0, width * sin) + Math.min(0, height * cos)
  box.width = Math.abs(width * cos) + Math.abs(height * sin)
  box.height = Math.abs(width * sin) + Math.abs(height * cos)
}

/**
 * Writes a point of the frame that an entity shows into `out`, measured from the entity's position, with its flips and
 * channels applied. Returns false, and leaves `out` alone, if the frame has no such point. Allocates nothing.
 *
 * @example
 * if (getPoint(world, eid, sheet, 'muzzle', at)) shoot(Position.x[eid] + at.x, Position.y[eid] + at.y)
 */
export function getPoint(world: World, eid: number, sheet: AnySheet, name: string, out: Point): boolean {
  const pose = poseFor(world, eid, sheet, out)
  const frame = pose.frame[eid]
  if (frame < 0 || frame >= sheet.frames.length) return false
  const { points, anchor, size, page } = sheet.frames[frame]
  if (!points || !Object.hasOwn(points, name)) return false
  const scale = sheet.pages[page].scale ?? 1
  spot.x = (points[name].x - (anchor ? anchor.x * size.width : 0)) / (pose.flipX[eid] ? -scale : scale)
  spot.y = (points[name].y - (anchor ? anchor.y * size.height : 0)) / (pose.flipY[eid] ? -scale : scale)
  applyChannels(pose, eid, spot)
  out.x = spot.x
  out.y = spot.y
  return true
}

/**
 * Writes a hitbox of the frame that an entity shows into `out`, measured from the entity's position, with its flips and
 * channels applied. A rotated box gives the upright one around it. Returns false, and leaves `out` alone, if the frame
 * has no such hitbox. Allocates nothing.
 */
export function getBox(world: World, eid: number, sheet: AnySheet, name: string, out: Rect): boolean {
  const pose = poseFor(world, eid, sheet, out)
  if (!getHitbox(sheet, pose.frame[eid], name, pose.flipX[eid], pose.flipY[eid], out)) return false
  applyChannels(pose, eid, out)
  return true
}
