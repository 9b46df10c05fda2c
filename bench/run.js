// Runs each scene in a process of its own and prints one table. Usage: npm run bench -- [scene …]
import { execSync, fork } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { formatTable } from './support/table.js'

const ORDER = ['core', 'sprites', 'crowd', 'churn', 'blend', 'controller', 'spine', 'rollback', 'scale', 'memory']
const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const rank = (name) => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length)

function runScene(name) {
  return new Promise((resolve) => {
    let rows
    fork(here('scene.js'), [name])
      .on('message', (message) => (rows = message))
      .on('close', (code) => resolve(code === 0 ? rows : undefined))
  })
}

const known = readdirSync(here('scenes'))
  .map((file) => file.replace(/\.js$/, ''))
  .sort((a, b) => rank(a) - rank(b))
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known
const unknown = chosen.filter((name) => !known.includes(name))
if (unknown.length > 0) {
  console.error(`No scene ${unknown.join(', ')}. The scenes are ${known.join(', ')}.`)
  process.exit(2)
}

if (!process.env.DIST) execSync('npm run --silent build', { cwd: here('..'), stdio: 'inherit' })

const rows = []
for (const name of chosen) {
  console.error(`${name} …`)
  const result = await runScene(name)
  if (!result) process.exitCode = 1
  rows.push(...(result ?? [{ result: 'failed' }]).map((row) => ({ scene: name, ...row })))
}
console.log(`\nNode ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model.trim()}\n\n${formatTable(rows)}`)
