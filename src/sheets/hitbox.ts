import type { StateDefinition } from '../library/definition'
import type { Rect, Sheet } from './sheet'

/**
 * Writes a frame's hitbox (an Aseprite slice) into `out`, measured from the frame's anchor in the sprite's own units,
 * and mirrored about the anchor by the flips. Returns false, and leaves `out` alone, if the frame has no such hitbox.
 * Allocates nothing.
 *
 * @example
 * if (getHitbox(sheet, Pose.frame[eid], 'sword', Pose.flipX[eid], Pose.flipY[eid], box)) strike(box)
 */
export function getHitbox(
  sheet: Sheet<StateDefinition>,
  frame: number,
  name: string,
  flipX: boolean | number,
  flipY: boolean | number,
  out: Rect,
): boolean {
  if (!(frame >= 0 && frame < sheet.frames.length)) return false
  const { hitboxes, anchor, size, page } = sheet.frames[frame]
  if (!hitboxes || !Object.hasOwn(hitboxes, name)) return false
  const box = hitboxes[name]
  const scale = sheet.pages[page].scale ?? 1
  const left = box.x - (anchor ? anchor.x * size.width : 0)
  const top = box.y - (anchor ? anchor.y * size.height : 0)
  out.x = (flipX ? 0 - left - box.width : left) / scale
  out.y = (flipY ? 0 - top - box.height : top) / scale
  out.width = box.width / scale
  out.height = box.height / scale
  return true
}
