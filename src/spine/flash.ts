// The flash on a Spine view. Its renderer draws a texel between a dark colour, for black, and a light one, for white.
// Moving both towards a colour moves every texel so.
import type { Store } from '../../components/store'
import { flashAmount } from '../adapter/flash'
import type { Color, Drawn, SlotPose, View } from './objects'

const BLACK: Color = { r: 0, g: 0, b: 0, a: 0 }

class Flash {
  /** From 0 to 255. */
  amount = 0
  color = 0
  /** Whether the view's colours have a flash in them. */
  shown = false
}

const flashes = /* @__PURE__ */ new WeakMap<View, Flash>()

function mix(out: Color, from: Color, { amount, color }: Flash): void {
  const share = amount / 255
  out.r = from.r + (((color >> 16) & 255) / 255 - from.r) * share
  out.g = from.g + (((color >> 8) & 255) / 255 - from.g) * share
  out.b = from.b + ((color & 255) / 255 - from.b) * share
}

/** Changes the colours that the view has just worked out. The skeleton's own stay as they are. */
function paint(view: View, slots: readonly SlotPose[], flash: Flash): void {
  const shown = flash.amount > 0
  if (!shown && !flash.shown) return
  // Its attachments may change batchers.
  if (shown !== flash.shown) view.spineAttachmentsDirty = true
  flash.shown = shown
  for (let slot = 0; slot < slots.length; slot++) {
    const { darkColor } = slots[slot]
    const attachments = view.attachmentCacheData[slot]
    for (const name in attachments) {
      const drawn: Drawn = attachments[name]
      mix(drawn.color, drawn.color, flash)
      mix(drawn.darkColor, darkColor ?? BLACK, flash)
      drawn.darkTint = shown || (view.darkTint ?? darkColor !== null)
    }
  }
}

/** Gives a view its entity's flash, from its next update on. One that has never flashed is left as it is. */
export function layFlash(store: Store, view: View, slots: readonly SlotPose[], eid: number): void {
  const { channels } = store.PoseTable
  const column = channels.get('flash')
  if (!column) return
  const amount = flashAmount(store, column.values, eid)
  const flash = flashes.get(view) ?? (amount > 0 ? watch(view, slots) : undefined)
  if (!flash) return
  const colors = channels.get('flashColor')
  flash.amount = amount
  flash.color = colors ? colors.values[eid] | 0 : 0xffffff
}

function watch(view: View, slots: readonly SlotPose[]): Flash {
  const flash = new Flash()
  const { transformAttachments } = view
  view.transformAttachments = () => {
    transformAttachments.call(view)
    paint(view, slots, flash)
  }
  flashes.set(view, flash)
  return flash
}

export function liftFlash(view: View): void {
  const flash = flashes.get(view)
  if (!flash?.amount) return
  flash.amount = 0
  if (!view.destroyed) view.update(0)
}
