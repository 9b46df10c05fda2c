// Runs one scene. To profile it: DIST=dist node --cpu-prof bench/scene.js --node core
//
// A file in scenes/ exports `node`, `chromium` or both, which give its rows. One that also exports `parts`, a list of
// names, is given one of them.
import '../test/support/navigator.js'
import { findChromium } from '../test/support/chromium.js'
import { readOptions } from './support/options.js'
import { formatTable } from './support/table.js'

const NO_CHROMIUM = { result: 'left out: no Chromium on PATH or in CHROMIUM' }

const { chosen, platforms } = readOptions()
const [name, part] = chosen[0].split(':')
const scene = await import(`./scenes/${name}.js`)
const rows = []
for (const platform of platforms.filter((platform) => scene[platform])) {
  const result =
    platform === 'chromium' && !findChromium() ? [NO_CHROMIUM] : await scene[platform](part ?? scene.parts?.[0])
  rows.push(...result.map((row) => ({ scene: chosen[0], platform, ...row })))
}
if (process.send) process.send(rows, () => process.exit(0))
else console.log(formatTable(rows))
