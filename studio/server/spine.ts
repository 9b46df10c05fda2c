import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { Refusal } from './folder'

const PACKAGE = '@esotericsoftware/spine-pixi-v8'
/** The package's own single-file build, which imports nothing but pixi.js. */
const MODULE = 'dist/esm/spine-pixi-v8.mjs'

/** The Spine runtime that the project around a folder has installed. Spine's licence keeps it out of our package. */
export function readSpineRuntime(root: string, wanted: string): Buffer {
  const places = createRequire(join(root, 'index.js')).resolve.paths(PACKAGE) ?? []
  const folder = places.map((place) => join(place, PACKAGE)).find((place) => existsSync(join(place, 'package.json')))
  const advice = `This export needs Spine's runtime in your project: npm install ${PACKAGE}@~${wanted}`
  if (!folder) throw new Refusal(404, advice)
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const fits = `${version}`.startsWith(`${wanted}.`) && existsSync(join(folder, MODULE))
  if (!fits) throw new Refusal(404, `${advice} (it has ${version})`)
  return readFileSync(join(folder, MODULE))
}
