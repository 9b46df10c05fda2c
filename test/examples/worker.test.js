import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { build } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { aliases } from '../../aliases.js'

test('the core runs in a worker, and the main thread takes over from its save', async () => {
  // A worker loads its modules by itself, so the example is bundled with the source first.
  const outDir = mkdtempSync(join(tmpdir(), 'bitecs-animation-worker-'))
  onTestFinished(() => rmSync(outDir, { recursive: true, force: true }))
  const root = fileURLToPath(new URL('../../examples/worker', import.meta.url))
  const input = ['main.js', 'worker.js'].map((file) => join(root, file))
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    resolve: { alias: aliases },
    ssr: { noExternal: true },
    build: { ssr: true, outDir, rolldownOptions: { input } },
  })
  writeFileSync(join(outDir, 'package.json'), '{ "type": "module" }')

  const { stdout } = await promisify(execFile)(process.execPath, [join(outDir, 'main.js')])
  expect(stdout.trim().split('\n')).toEqual([
    'worker: frames 0 3, step of 2',
    'worker: frames 0 4',
    'worker: frames 1 5',
    'worker: frames 1 2',
    'main: frames 0 3',
  ])
})
