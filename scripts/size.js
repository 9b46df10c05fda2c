// Prints what the quick start's imports weigh, bundled from the built package, minified and gzipped, without bitecs and
// pixi.js. Fails if a figure is over its ceiling.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const dist = resolve(process.env.DIST ?? 'dist')
const quickStart = readFileSync('examples/quick-start.ts', 'utf8')
const imports = [...quickStart.matchAll(/^import \{([^}]*)\} from 'bitecs-animation\/?(\w*)'/gm)].flatMap(
  ([, names, entry]) => names.split(',').map((name) => ({ name: name.trim(), entry: entry || 'index' })),
)

/** Each part includes those before it. Ceilings are in bytes. */
const PARTS = [
  { part: 'the systems and commands', names: ({ name, entry }) => entry === 'index' && name !== 'defineLibrary' },
  { part: 'with defineLibrary', names: ({ entry }) => entry === 'index', ceiling: 50_000 },
  { part: 'with the sprite adapter', names: ({ name, entry }) => entry === 'index' || name === 'createSpriteAdapter' },
  { part: 'with loadSheet: the quick start', names: () => true, ceiling: 69_000 },
]

const folder = mkdtempSync(join(tmpdir(), 'bitecs-animation-size-'))
for (const { part, names, ceiling = Infinity } of PARTS) {
  const input = join(folder, 'entry.js')
  const lines = imports
    .filter(names)
    .map(({ name, entry }) => `export { ${name} } from ${JSON.stringify(join(dist, `${entry}.js`))}`)
  writeFileSync(input, lines.join('\n'))
  const rolldownOptions = { input, external: ['bitecs', 'pixi.js'], preserveEntrySignatures: 'allow-extension' }
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, minify: 'terser', modulePreload: false, rolldownOptions },
  })
  // The XML reader is a chunk of its own, fetched only for an XML sheet.
  const bytes = output
    .filter((chunk) => !chunk.isDynamicEntry)
    .reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0)
  console.log(
    `${(bytes / 1000).toFixed(1).padStart(5)} kB  ${part}${bytes > ceiling ? `: over its ceiling of ${ceiling / 1000} kB` : ''}`,
  )
  if (bytes > ceiling) process.exitCode = 1
}
rmSync(folder, { recursive: true })
