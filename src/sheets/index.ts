/**
 * Reads sprite sheets and definitions into plain data. It imports neither Pixi nor the DOM.
 * @module bitecs-animation/sheets
 */
export { gatherDirections, type GatherOptions } from './gather-directions'
export type { GridLayout, GridState } from './grid-layout'
export { gridSheet } from './grid-sheet'
export { getHitbox } from './hitbox'
export { getBox, getPoint } from './on-entity'
export { parseDefinition, type ParseDefinitionOptions } from './parse-definition'
export { parseSheet, type ParseSheetOptions } from './parse-sheet'
export type {
  LayerOptions,
  Point,
  Rect,
  Sheet,
  SheetClip,
  SheetFrame,
  SheetInput,
  SheetOptions,
  SheetPage,
  SheetSet,
  SheetStates,
  Size,
} from './sheet'
