/**
 * A Vite plugin that reads art and definitions at build time. It runs in Node.
 * @module bitecs-animation/vite
 */
export { animation as default } from './plugin'
export type { AnimationPluginOptions, ImportOptions } from './options'
