import { once } from 'node:events'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { createStudioServer, LOOPBACK } from '../../studio/server/server'
import { asepriteSheet } from '../browser/studio-art.js'

const top = mkdtempSync(join(tmpdir(), 'bitecs-animation-server-'))
const textAt = (path) => readFileSync(join(top, path), 'utf8')
let server, port

function put(path, data) {
  mkdirSync(dirname(join(top, path)), { recursive: true })
  writeFileSync(join(top, path), data)
}

async function send(path, headers = {}, body) {
  const sent = request({ host: LOOPBACK, port, path, headers, method: body ? 'POST' : 'GET' }).end(body)
  const [response] = await once(sent, 'response')
  return { status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() }
}
const read = (path) => send(`/api/file?path=${encodeURIComponent(path)}`)
const write = (path, text, over) => ({ path, base64: btoa(text), over })
const save = (writes, headers) =>
  send('/api/save', { 'content-type': 'application/json', ...headers }, JSON.stringify(writes))
const saved = async (...writes) => JSON.parse((await save(writes)).text)

beforeAll(async () => {
  for (const { name, data } of asepriteSheet()) put(`game/art/${name}`, data)
  put('game/art/block.library.json', '{"states":{}}')
  put('game/package.json', '{}')
  put('game/node_modules/other/icon.png', '')
  put('game/.hidden/notes.json', '{}')
  put('game/main.ts', '')
  put('beside/other.json', 'not ours')
  put('pages/index.html', 'the page')
  symlinkSync(join(top, 'beside'), join(top, 'game/linked'))
  symlinkSync(join(top, 'beside/other.json'), join(top, 'game/link.json'))
  symlinkSync(join(top, 'beside/new.json'), join(top, 'game/dangling.json'))
  server = createStudioServer(join(top, 'game'), join(top, 'pages'))
  await once(server.listen(0, LOOPBACK), 'listening')
  port = server.address().port
})
afterAll(() => {
  server.close()
  rmSync(top, { recursive: true })
})

test("it lists the folder's art and libraries", async () => {
  const { entries } = JSON.parse((await send('/api/folder')).text)
  expect(Object.fromEntries(entries.map(({ path, kind }) => [path, kind]))).toEqual({
    'package.json': 'other',
    'art/block.json': 'sheet',
    'art/block.library.json': 'library',
    'art/block.png': 'image',
  })
})

test('it answers only its own page', async () => {
  const own = { host: `localhost:${port}`, origin: `http://localhost:${port}`, 'sec-fetch-site': 'same-origin' }
  expect(await send('/', own)).toEqual({ status: 200, text: 'the page' })
  const others = [{ host: `game.test:${port}` }, { origin: 'http://game.test' }, { origin: 'null' }]
  for (const headers of [...others, { 'sec-fetch-site': 'same-site' }]) {
    expect((await send('/api/folder', headers)).status).toBe(403)
    expect((await save([write('new.json', '{}')], headers)).status).toBe(403)
  }
  expect((await save([write('new.json', '{}')], { 'content-type': 'text/plain' })).status).toBe(415)
  expect((await save({ path: 'new.json' })).status).toBe(400)
  expect((await read('new.json')).status).toBe(404)
})

test('it reads and writes only art and libraries, and only inside the folder', async () => {
  const outside = ['../beside/other.json', join(top, 'beside/other.json'), '..\\beside\\other.json']
  const linked = ['link.json', 'linked/other.json', 'linked/new.json', 'dangling.json']
  for (const path of [...outside, ...linked, 'main.ts', '.hidden/notes.json', 'node_modules/other/icon.png']) {
    expect([403, 404], path).toContain((await read(path)).status)
    expect([403, 404], path).toContain((await save([write(path, '{}')])).status)
  }
  expect((await send('/..%2fbeside%2fother.json')).status).toBe(404)
  expect([readdirSync(join(top, 'beside')), textAt('beside/other.json')]).toEqual([['other.json'], 'not ours'])
})

test('a save replaces only the version that it names, and writes all of its files or none', async () => {
  const [[, first]] = (await saved(write('art/a.json', 'one'))).versions
  put('game/art/a.json', 'by hand')
  for (const over of [first, undefined]) {
    const refused = await saved(write('art/b.json', 'new'), write('art/a.json', 'two', over))
    expect(refused).toEqual({ written: false, versions: [['art/a.json', expect.any(String)]] })
  }
  expect([textAt('game/art/a.json'), (await read('art/b.json')).status]).toEqual(['by hand', 404])

  const { ino } = statSync(join(top, 'game/art/a.json'))
  await saved(write('art/a.json', 'two', JSON.parse((await read('art/a.json')).text).version))
  expect(textAt('game/art/a.json')).toBe('two')
  // Another file took its place, so it was never half written.
  expect(statSync(join(top, 'game/art/a.json')).ino).not.toBe(ino)
  expect(readdirSync(join(top, 'game/art')).filter((name) => name.endsWith('.tmp'))).toEqual([])
})

test("Spine's runtime is the project's own, if that is of the export's version", async () => {
  const runtime = 'node_modules/@esotericsoftware/spine-pixi-v8'
  put(`${runtime}/package.json`, '{"version":"4.2.116"}')
  put(`${runtime}/dist/esm/spine-pixi-v8.mjs`, 'export {}')
  expect(await send('/spine-4.2.js')).toEqual({ status: 200, text: 'export {}' })
  expect((await send('/spine-4.3.js')).text).toContain(
    'npm install @esotericsoftware/spine-pixi-v8@~4.3 (it has 4.2.116)',
  )
})
