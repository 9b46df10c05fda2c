// Runs one side of a game scene by itself, with no check, so that a profile shows nothing else.
//
//   DIST=dist node --cpu-prof bench/profile.js skirmish ours [entities] [updates]     Or `peer`.
//   DIST=dist node --cpu-prof bench/profile.js features ping-pong [entities] [updates]     Or `plain`.
import '../test/support/navigator.js'
import { SETTLED } from './support/fighters.js'
import { loadWithPixi } from './support/package.js'
import { ms } from './support/table.js'
import { COUNT } from './support/walkers.js'

const [name, which = 'ours', count = COUNT, updates = 3000] = process.argv.slice(2)
const { default: game } = await import(`./games/${name}.js`)
const { sides } = game(await loadWithPixi(), Number(count))
if (!sides[which]) throw new Error(`No side ${which}. The sides of ${name} are ${Object.keys(sides).join(', ')}.`)
const { update } = sides[which]()
for (let i = 0; i < SETTLED; i++) update()
const start = performance.now()
for (let i = 0; i < Number(updates); i++) update()
console.log(`${ms((performance.now() - start) / updates)} an update`)
