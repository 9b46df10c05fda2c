/**
 * The headless runtime. It imports neither Pixi nor the DOM, so it runs on a server or in a worker.
 * @module bitecs-animation
 */

// Libraries
export { defineLibrary } from './library/define-library'
export { extendLibrary, type LibraryChanges } from './library/extend-library'

// Systems
export { advanceTime, fireEvents, updateAnimation, updateParameters, updateWeights, writePose } from '../systems/index'

// Play
export type { PlayOptions } from './commands/arguments'
export { play, queue, tryPlay } from './commands/play'
export { pause, resume, rewind, seek, setSpeed, stop, type SeekOptions } from './commands/transport'
export { freeze } from './commands/freeze'
export { clearQueue, playingStates, queuedStates, stopLayer } from './commands/layers'
export { blend, setLayerWeight } from './commands/weights'

// Steer
export { getFacing, setFacing, toLocalVelocity, type LocalVelocity } from './commands/facing'
export { getParameter, setParameter } from './commands/parameters'
export { parameterColumn } from './commands/parameter-column'
export type { ParameterValue, SetParameterOptions } from './commands/parameters'
export { jump, type JumpOptions } from './commands/jump'
export { release, travel } from './commands/steer'

// Worlds and entities
export { disposeAnimation, setupAnimation, type AnimationComponents, type SetupOptions } from './commands/setup'
export { addAnimator, getLibrary, removeAnimator } from './commands/animator'
export { replaceLibrary, setLibrary } from './reload/set-library'

// Read
export { channelColumn, getChannel, getRootMotion, rootMotionColumn } from './commands/channels'
export { currentChild, currentClip, currentState, isFinished, isFrozen, isPaused, isPlaying } from './commands/getters'
export { getLayerWeight, getSpeed, getTime, getWeight } from './commands/getters'
export { getLength, getProgress, getRemaining, isWindowOpen } from './commands/progress'

// Events
export { checkActions, registerActions, type Action } from './events/actions'
export { eventValue, nameToId, idToName, type AnimatorEvent } from './events/event'
export { onEvent, type EventFilter } from './events/listeners'
export { onEnd } from './events/on-end'
export { onParameter, type ParameterChange, type ParameterFilter } from './events/parameter-listeners'
export type { WaitResult } from './events/wait-status'
export { waitFor, type WaitOptions } from './events/waits'

// Game logic
export { addMachine, bufferEnter, clearBuffer, forceEnter, removeMachine, tryEnter, tryReenter } from './fsm/commands'
export { bufferedState, logicColumn, logicState } from './fsm/commands'
export { defineMachine, type LogicStateDefinition, type Machine, type MachineDefinition } from './fsm/define-machine'

// Snapshots
export type { MissingName } from './snapshot/match'
export type { RestoreOptions } from './snapshot/plan'
export { restoreAnimation, type RestoreReport } from './snapshot/restore'
export { createRollback, resimulate, type Rollback, type RollbackOptions } from './snapshot/rollback'
export { saveAnimation, type SaveOptions } from './snapshot/save'

// Debugging
export { isParameterLocked, lockParameter, unlockParameter } from './commands/lock'
export { startTrace, type Trace, type TraceOptions } from './events/trace'
export type { TraceEntry } from './events/trace-log'

// Data
export { AnimationError, type AnimationErrorCode, type Problem } from '../components/error'
export type { EventQueueComponent } from '../components/event-queue'
export type { EventType } from '../components/events'
export { limits } from '../components/limits'
export type { PoseComponent } from '../components/pose'
export type * from './library/definition'
export type { Register, Registered } from './library/register'
export type {
  LayerHandle,
  LayerRef,
  Library,
  ParameterHandle,
  ParameterRef,
  StateHandle,
  StateRef,
} from './library/handles'
