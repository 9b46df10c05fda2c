/**
 * A live panel for any running game. Importing it touches no DOM; `createInspector` does.
 * @module bitecs-animation/inspector
 */
export { createInspector, type Inspector, type InspectorOptions } from './inspector'
export type { InspectorScene } from './scene'
// Also exported here, so that these declarations do not lead to those of /pixi, which need pixi.js.
export type { PointColumns } from '../adapter/point-columns'
