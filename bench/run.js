// Runs each scene, or each part of one, in a process of its own and prints one table.
// Usage: npm run bench -- [--node | --chromium] [scene[:part] …]
import '../test/support/navigator.js'
import { execSync, fork } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { readOptions } from './support/options.js'
import { formatTable } from './support/table.js'

const GAMES = ['skirmish', 'fading', 'hurt', 'chase', 'brain', 'sparks', 'battle', 'sorted-battle', 'features']
const ORDER = [...GAMES, 'core', 'sprites', 'crowd', 'cull', 'webgpu', 'blend', 'spine', 'rollback', 'scale', 'memory']
const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const rank = (name) => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length)

function refuse(message) {
  console.error(message)
  process.exit(2)
}

const known = readdirSync(here('scenes'))
  .map((file) => file.replace(/\.js$/, ''))
  .sort((a, b) => rank(a) - rank(b))

/** What `scene` or `scene:part` stands for: a run for each of its parts, on each of the platforms that it has. */
async function listRuns(choice, platforms) {
  const [name, part] = choice.split(':')
  if (!known.includes(name)) refuse(`No scene ${name}. The scenes are ${known.join(', ')}.`)
  const scene = await import(`./scenes/${name}.js`)
  const { parts = [] } = scene
  if (part && !parts.includes(part)) refuse(`No part ${part}. The parts of ${name} are ${parts.join(', ') || 'none'}.`)
  const labels = part || parts.length === 0 ? [choice] : parts.map((each) => `${name}:${each}`)
  return platforms
    .filter((platform) => scene[platform])
    .flatMap((platform) => labels.map((label) => ({ label, platform })))
}

function runScene({ label, platform }) {
  return new Promise((resolve) => {
    let rows
    fork(here('scene.js'), [`--${platform}`, label])
      .on('message', (message) => (rows = message))
      .on('close', (code) => resolve(code === 0 ? rows : undefined))
  })
}

const { chosen, platforms } = readOptions()
const runs = []
for (const choice of chosen.length > 0 ? chosen : known) runs.push(...(await listRuns(choice, platforms)))
if (runs.length === 0) refuse(`None of these scenes runs with --${platforms[0]}.`)

if (!process.env.DIST) execSync('npm run --silent build', { cwd: here('..'), stdio: 'inherit' })

const rows = []
for (const run of runs) {
  console.error(`${run.label} in ${run.platform} …`)
  const result = await runScene(run)
  if (!result) process.exitCode = 1
  rows.push(...(result ?? [{ scene: run.label, platform: run.platform, result: 'failed' }]))
}
console.log(`\nNode ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model.trim()}\n\n${formatTable(rows)}`)
