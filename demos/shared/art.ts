import type { ClipDefinition, Direction, EventDefinition } from 'bitecs-animation'
import { loadSheet, type LoadedSheet } from 'bitecs-animation/pixi'
import { gatherDirections, type SheetClip, type SheetSet } from 'bitecs-animation/sheets'

export type Art = LoadedSheet<ClipDefinition<string, never> | SheetSet>

/** Gathers `walk-down`, `walk-left` and so on into `walk`. */
export function withDirections(sheet: Art): Art {
  return { ...sheet, states: gatherDirections(sheet.states) }
}

/** The address of a file of demos/public/art. Every page's icon lies beside that folder, wherever the site is put. */
export function artUrl(file: string): string {
  return new URL(`art/${file}`, document.querySelector<HTMLLinkElement>('link[rel=icon]')?.href).href
}

/** Loads a sheet of demos/public/art. */
export async function loadArt(name: string): Promise<Art> {
  return withDirections(await loadSheet(artUrl(`${name}.json`), { scaleMode: 'nearest' }))
}

/** A directional set's clip for one direction, or the nearest thing that the state has. */
export function clipOf({ states }: Art, name: string, direction: Direction = 'right') {
  const state = states[name]
  const directions = state.type === 'directional' ? state.directions : {}
  const side = direction.toLowerCase().endsWith('left') ? 'left' : 'right'
  const child = directions[direction] ?? directions[side] ?? Object.values(directions)[0] ?? name
  const { state: clip, flipX = false } = typeof child === 'string' ? { state: child } : child
  const { frames = [], fps = 10, durations = frames.map(() => 1 / fps) } = states[clip] as SheetClip
  return { frames, durations, flipX }
}

/** A window that is open on an attack's frames with a `hitbox` slice or, if it has none, over its middle. */
export function hitboxWindow(art: Art, attack: string): EventDefinition {
  const { frames } = clipOf(art, attack)
  const armed = frames.map((frame) => art.frames[frame].hitboxes?.hitbox !== undefined)
  if (!armed.includes(true)) return { name: 'hitbox', at: '0.25x', until: '0.75x' }
  const end = armed.lastIndexOf(true) + 1
  return { name: 'hitbox', at: `${armed.indexOf(true)}f`, until: end < frames.length ? `${end}f` : '1x' }
}
