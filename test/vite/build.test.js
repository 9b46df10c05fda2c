import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import animation from 'bitecs-animation/vite'
import { PNG } from 'pngjs'
import { build, createServer } from 'vite'
import { afterEach, expect, test } from 'vitest'
import { RED } from '../aseprite/write-document.js'
import { aliases } from '../../aliases.js'
import { packed } from '../sheets/support.js'
import { typeErrors } from '../support/type-check.js'
import { createProject, hero } from './project.js'

const ODD = [
  '__proto__',
  '"\'`${globalThis.struck = 1}`*/</script>\\\n\u2028',
  'import.meta.env.MODE __VITE_ASSET__a__',
]
const png = (width) => PNG.sync.write(new PNG({ width, height: 8 }))
const DEFINITION = {
  parameters: { speed: { type: 'float' } },
  states: { hurry: { extends: 'walk', speed: 2 } },
}
let project
afterEach(() => project?.remove())

function config(options) {
  const { root } = project
  return { root, configFile: false, logLevel: 'silent', resolve: { alias: aliases }, plugins: [animation(options)] }
}

function buildGame(files, options) {
  project = createProject(files)
  const rolldownOptions = { input: join(project.root, 'src/main.js'), external: ['pixi.js', 'bitecs'] }
  return build({ ...config(options), build: { minify: false, modulePreload: false, rolldownOptions } })
}

test('a build emits images and data, no parser, and types that catch a wrong name', async () => {
  const { output } = await buildGame({
    'src/hero.aseprite': hero([RED, RED], [['walk-left', 0, 1], ...ODD.map((name) => [name, 0, 0])]),
    'src/hero.library.json': DEFINITION,
    'src/foe/hero.aseprite': hero([RED], [['lurk', 0, 0]]),
    'src/fx.json': packed(['spark0'], { meta: { image: 'art\\fx.png?v=1', related_multi_packs: ['fx2.json'] } }),
    'src/fx2.json': packed(['spark1'], { meta: { image: 'more.png' } }),
    'src/fx.png': png(8),
    'src/more.png': png(16),
    'src/main.js': ['hero.aseprite', 'foe/hero.aseprite', 'fx.json?sheet', 'hero.library.json?library']
      .map((name, i) => `import a${i} from './${name}'\nconsole.log(a${i})`)
      .join('\n'),
  })
  const images = readdirSync(join(project.root, 'dist/assets')).filter((name) => name.endsWith('.png'))
  const code = output.map((chunk) => chunk.code).join('\n')
  expect(images.map((name) => name.split('-')[0])).toEqual(['fx', 'hero', 'more'])
  for (const image of images) expect(code).toContain(image)
  expect(code).not.toMatch(/the file is (cut off|damaged)|import\.meta\.hot|<\/script/)

  const types = join(project.root, 'src/animation.d.ts')
  const game = `/// <reference path="./animation.d.ts" />
    import { defineLibrary, onEvent, play, setParameter } from 'bitecs-animation'
    import { getBox } from 'bitecs-animation/sheets'
    import hero from './hero.aseprite'
    import foe from './foe/hero.aseprite'
    import fx from './fx.json?sheet'
    import library, { onChange } from './hero.library.json?library'
    const { states, textures } = await hero.load({ scaleMode: 'nearest' })
    defineLibrary({ states: { ...states, ...fx.states, rest: { extends: 'walk', next: 'spark' } } })
    console.log(textures[foe.states.lurk.frames[0]].width, hero.states[${JSON.stringify(ODD[1])}])
    getBox({}, 1, hero, 'feet', { x: 0, y: 0, width: 0, height: 0 })
    play({}, 1, 'hurry')
    setParameter({}, 1, library.parameters.speed, 2)
    onEvent({}, () => {}, { name: 'step' })
    onChange((_, to) => to.states.hurry)
    // @ts-expect-error
    play({}, 1, 'wlak')
    // @ts-expect-error
    foe.states.walk
    // @ts-expect-error
    fx.states.spork
    // @ts-expect-error
    defineLibrary({ states: { ...states, rest: { extends: 'wlak' } } })
    // @ts-expect-error
    setParameter({}, 1, 'sped', 2)
    // @ts-expect-error
    onEvent({}, () => {}, { name: 'stpe' })`
  expect(typeErrors({ game, 'animation.d': readFileSync(types, 'utf8') })).toEqual([])
})

test.each([
  [{ 'src/a.json': '{\n"frames": {},\n}' }, 'a.json?sheet', /src\/a.json: line 3: not valid JSON/],
  [{ 'src/a.json': packed(['a'], { meta: { image: 'b.png' } }) }, 'a.json?sheet', /the image "b.png" is missing/],
  [{ 'src/a.json': packed(['a', 'b']), 'src/a.png': png(8) }, 'a.json?sheet', /a.png: frame "b": .*outside the 8×8/],
  [{ 'src/a.ase': hero().subarray(0, 200) }, 'a.ase', /src\/a.ase: frame 0: .*cut off/],
  [{ 'src/a.library.json': DEFINITION }, 'a.library.json?library', /src\/a.library.json: .*states.hurry.extends/s],
])('a fault, %#, fails the build with its place', async (files, name, message) => {
  await expect(buildGame({ ...files, 'src/main.js': `import './${name}'` })).rejects.toThrow(message)
})

test('a server gets the same states, with any name as text and the options of its file', async () => {
  const named = ODD.map((name) => [name, 0, 0])
  project = createProject({ 'odd name.ase': hero([RED], named), 'hidden/a.ase': hero(), 'animation.d.ts': '// Mine' })
  const options = { pivot: false, files: { 'odd name.ase': { hitboxes: ['body'] } } }
  const server = await createServer({
    ...config(options),
    cacheDir: join(project.root, 'cache'),
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false, watch: null, fs: { deny: ['**/hidden/**'] } },
  })
  try {
    const { default: sheet } = await server.ssrLoadModule('/odd name.ase')
    expect([Object.keys(sheet.states), globalThis.struck]).toEqual([ODD, undefined])
    expect([sheet.frames[0].anchor, sheet.frames[0].hitboxes.body]).toEqual([
      undefined,
      { x: 2, y: 0, width: 1, height: 1 },
    ])
    await expect(server.ssrLoadModule('/hidden/a.ase')).rejects.toThrow(/outside of what server.fs allows/)
    expect(readFileSync(join(project.root, 'animation.d.ts'), 'utf8')).toBe('// Mine')
  } finally {
    await server.close()
  }
})

test('an unknown option is refused', () => {
  expect(() => animation({ files: { 'a.ase': { skin: ['hat'] } } })).toThrow(
    /Unknown option "skin"; did you mean "skins"/,
  )
})
