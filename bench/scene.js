// Runs one scene. To profile it: DIST=dist node --cpu-prof bench/scene.js core
import '../test/support/navigator.js'
import { formatTable } from './support/table.js'

const name = process.argv[2]
const { default: run } = await import(`./scenes/${name}.js`)
const rows = await run()
if (process.send) process.send(rows, () => process.exit(0))
else console.log(formatTable(rows.map((row) => ({ scene: name, ...row }))))
