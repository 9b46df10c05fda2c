// Builds the studio's page and its command into dist/studio, each with all that it needs.
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { aliases } from '../aliases.js'

const root = fileURLToPath(new URL('.', import.meta.url))
const outDir = resolve(process.env.DIST ?? 'dist', 'studio')
const shared = { root, configFile: false, logLevel: 'error', resolve: { alias: aliases } }
const license = { fileName: 'LICENSES.md' }

await build({
  ...shared,
  ssr: { noExternal: true },
  build: { ssr: 'server/command.ts', target: 'node20', outDir, emptyOutDir: true, license },
})
await build({
  ...shared,
  build: {
    target: 'es2022',
    outDir: join(outDir, 'page'),
    assetsDir: '',
    license,
    rolldownOptions: {
      input: { index: join(root, 'index.html'), pixi: join(root, 'pixi.ts') },
      preserveEntrySignatures: 'allow-extension',
      output: { entryFileNames: '[name].js' },
    },
  },
})
