import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gridSheet } from 'bitecs-animation/sheets'
import animation from 'bitecs-animation/vite'
import { build } from 'vite'
import { afterAll, expect, test } from 'vitest'
import { outputsOf } from '../../studio/folder/outputs'
import { toProjectFile } from '../../studio/model/project'
import { cellImage } from '../browser/studio-art.js'

const root = realpathSync(mkdtempSync(join(tmpdir(), 'bitecs-animation-saved-')))
afterAll(() => rmSync(root, { recursive: true }))

test('the Vite plugin imports the library and the sheet that a save writes', async () => {
  const { name, data } = cellImage('bat.png', 2)
  const [files, size] = [[toProjectFile(name, data)], { width: 32, height: 16 }]
  const grid = { cell: { width: 16, height: 16 }, states: { flap: { frames: [0, 1] } } }
  const sheet = gridSheet({ ...grid, size })
  const marks = { 1: { hitboxes: { bite: { x: 1, y: 2, width: 3, height: 4 } } } }
  const definition = { states: { flap: { ...sheet.states.flap, speed: 1.25 } }, studio: { marks } }
  const art = { kind: 'grid', sheet, states: sheet.states, images: [size], files }
  for (const { path, base64 } of outputsOf({ art, project: { files, grid, definition } }))
    writeFileSync(join(root, path), base64, 'base64')

  const input = join(root, 'main.js')
  writeFileSync(
    input,
    "import a from './bat.library.json?library'\nimport b from './bat.sheet.json?sheet'\nconsole.log(a, b)",
  )
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'error',
    plugins: [animation()],
    build: { write: false, minify: false, rolldownOptions: { input, external: /^bitecs-animation|^pixi/ } },
  })
  expect(output[0].code).toMatch(/speed\W+1\.25/)
  expect(output[0].code).toMatch(/bite\W+x\W+1\W+y\W+2\W+width\W+3/)
})
