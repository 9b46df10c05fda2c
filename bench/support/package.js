import { resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

/** The folder of the built package: `dist`, or the one in `DIST`. */
export const dist = resolve(process.env.DIST ?? fileURLToPath(new URL('../../dist', import.meta.url)))

/** Imports an entry point of the built package: `index`, `pixi`, `spine`. */
export const load = (entry = 'index') => import(pathToFileURL(resolve(dist, `${entry}.js`)).href)

/** The exports of the main entry point and of `pixi`, together. */
export const loadWithPixi = async () => ({ ...(await load()), ...(await load('pixi')) })
