export { loadSheet, type LoadSheetOptions } from './load-sheet'
export { type LoadedSheet, type SheetImage, type TextureOptions, textureSheet } from './load-textures'
