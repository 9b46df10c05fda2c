/**
 * Reads Aseprite's own documents into sheets. It imports neither Pixi nor the DOM.
 * @module bitecs-animation/aseprite
 */
export { parseAseprite, type ParseAsepriteOptions } from './parse-aseprite'
