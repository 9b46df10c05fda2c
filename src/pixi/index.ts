/**
 * Loads sprite sheets into textures, and shows poses on sprites or as a crowd.
 * @module bitecs-animation/pixi
 */
export { createCrowd, type Crowd } from './crowd/crowd'
export type { CrowdLook, OutfitPart } from './crowd/looks'
export type { CrowdOptions } from './crowd/options'
export { loadSheet, type LoadSheetOptions } from './load-sheet'
export { skinFor } from './skin-for'
export { createSpriteAdapter, type SpriteAdapter, type SpriteAttachOptions } from './sprite-adapter'
export { textureSheet, type LoadedSheet, type SheetImage, type TextureSheetOptions } from './texture-sheet'
export { unloadSheet } from './unload-sheet'
export type { PointColumns } from '../adapter/point-columns'
