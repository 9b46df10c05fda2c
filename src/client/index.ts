/**
 * What the modules that the Vite plugin generates run on. A game needs at most the types.
 * @module bitecs-animation/client
 */
export { applyChanges, hotLibrary, hotSheet } from './hot'
export { createImportedSheet, type ImportedSheet, type ImportedStates, type LoadedImport } from './imported-sheet'
