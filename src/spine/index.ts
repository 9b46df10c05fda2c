/**
 * Poses Spine skeletons, or bakes them into frames. You pass in Spine's runtime; none is imported.
 * @module bitecs-animation/spine
 */
export { createSpineAdapter, type SpineAdapter, type SpineAttachOptions } from './adapter'
export { bakeSpine, type BakedSpine, type BakeOptions } from './bake'
export { patchSpinePixi } from './patch'
export { spineStates, type SpineStatesOptions } from './states'
export type { SpineData, SpineEventValue, SpinePixiRuntime, SpineRuntime, SpineSkeleton, SpineView } from './types'
