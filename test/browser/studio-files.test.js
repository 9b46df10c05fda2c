import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cel, layer, RED, tags, writeDocument } from '../aseprite/write-document.js'
import { samples } from '../support/samples.js'
import { asepriteSheet, cellImage } from './studio-art.js'
import { fileAt, withStudio } from './studio-driver.js'

let studio, page
const fixture = (name) => fileAt(`test/fixtures/studio/${name}`)
const spineFiles = (version) =>
  [`fox-${version}.json`, 'fox.atlas', 'fox.png'].map((name) => fileAt(`demos/public/spine/${name}`))

withStudio((opened) => {
  studio = opened
  page = opened.page
})

describe('files', () => {
  test('a library of every field and of hostile names is shown as text, and exported as it came', async () => {
    const library = fixture('every-field.json')
    const given = JSON.parse(library.data)
    await studio.startWith(...asepriteSheet(), library)
    expect(await studio.states()).toEqual(Object.keys(given.states).filter((name) => name !== 'idle'))
    for (const tab of ['Timeline', 'Transition']) {
      await studio.tab(tab)
      await page.locator('.states li').first().click()
      await studio.press(...Array(14).fill(['.', 'ArrowDown']).flat())
    }
    for (const tab of ['Fades', 'Mixer', 'Files', 'Timeline']) await studio.tab(tab)
    await studio.state('__proto__')
    await page.locator('.handle.marker').click()
    expect(await studio.value('Event name')).toBe(given.states['__proto__'].events[0].name)
    expect(await page.evaluate(() => [globalThis.injected, {}.polluted])).toEqual([undefined, undefined])

    const module = await studio.download('Export TypeScript')
    expect(module.name).toBe('it-s-odd-script.library.ts')
    expect(JSON.stringify(await studio.exported())).toBe(JSON.stringify(given))
    await studio.startWith(module)
    expect(await studio.alerts()).toEqual([expect.stringContaining('has no art yet')])
    await studio.drop(...asepriteSheet())
    await studio.reload()
    expect([await studio.alerts(), JSON.stringify(await studio.exported())]).toEqual([[], JSON.stringify(given)])
  })

  test('a bad file is explained, and the work stays', async () => {
    await studio.startWithSwing()
    const before = await studio.exported()
    const cases = [
      ['cut.json', asepriteSheet()[0].data.slice(0, 200), /^cut\.json: /],
      [
        'typo.json',
        '{"states":{"a":{"length":1,"wrap":"hold","next":"idel"}}}',
        /states\.a\.next: no state "idel"; did you mean "idle"/,
      ],
      ['empty.json', '{"states":{}}', /at least one state/],
      ['photo.png', 'not a picture', /photo\.png cannot be read as an image/],
      ['notes.txt', 'hello', /cannot use notes\.txt/],
      ['code.ts', 'globalThis.injected = 1', /not a module as the studio exported it/],
      ['old.json', '{"skeleton":{"spine":"3.8.99"},"bones":[]}', /exported by Spine 3\.8/],
      ['new.studio.json', '{"format":"bitecs-animation-studio","version":2}', /from a later release/],
    ]
    for (const [name, data, message] of cases) {
      await studio.drop({ name, data })
      expect(await studio.alerts()).toEqual([expect.stringMatching(message)])
    }
    expect(await studio.exported()).toEqual(before)
  })

  test('a sheet waits for its image, and a new export of it keeps the tuning', async () => {
    const [sheet, image] = asepriteSheet()
    await studio.startWith(sheet)
    expect(await studio.alerts()).toEqual([expect.stringContaining('block.png is missing')])
    await studio.state('swing')
    await studio.type('Speed in x', '2')
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: image.name, mimeType: 'image/png', buffer: image.data })
    await studio.idle()
    expect(await studio.alerts()).toEqual([])
    await studio.drop(...asepriteSheet(Object.entries({ idle: 3, swing: 2, hop: 1 })))
    expect(await studio.states()).toEqual(['idle', 'swing', 'hop'])
    expect((await studio.exported()).states.swing).toMatchObject({ frames: [3, 4], speed: 2 })
  })

  test('a library dropped on other art stays for its own, and a state that it uses cannot be deleted', async () => {
    const states = { idle: { frames: [0, 1], fps: 3 }, swing: { frames: [5], fps: 1, wrap: 'hold', next: 'idle' } }
    await studio.startWith(cellImage('other.png', 3))
    await studio.drop({ name: 'mine.json', data: JSON.stringify({ states }) })
    expect(await studio.alerts()).toEqual(['The state "swing" shows frame 5, but other.png has only 3 frames.'])
    await studio.button('Delete state').click()
    expect(await studio.alerts()).toContain('The state "idle" is needed at states.swing.next.')
    await studio.drop(...asepriteSheet())
    expect([await studio.alerts(), await studio.exported()]).toEqual([[], { states }])
  })

  test('an Aseprite document is drawn, and a new version of it keeps the tuning', async () => {
    const document = (tag) => ({
      name: 'imp.aseprite',
      data: writeDocument([[layer('a'), tags([tag, 0, 1]), cel(0, [[RED, RED]])], [cel(0, [[RED]])]]),
    })
    await studio.startWith(document('hop'))
    expect([await studio.alerts(), (await studio.picture()).drawn]).toEqual([[], 200])
    await studio.type('Speed in x', '2')
    await studio.drop(document('leap'))
    await studio.reload()
    expect((await studio.exported()).states).toMatchObject({ leap: { frames: [0, 1], speed: 2 } })
  })

  test('a folder is dropped whole, with the folders inside it', async () => {
    await studio.startWithSwing()
    const folder = mkdtempSync(join(tmpdir(), 'bitecs-animation-studio-'))
    const [sheet, image] = asepriteSheet([['nested', 2]])
    mkdirSync(join(folder, 'images'))
    writeFileSync(join(folder, sheet.name), sheet.data)
    writeFileSync(join(folder, 'images', image.name), image.data)
    const session = await page.context().newCDPSession(page)
    const data = { items: [], files: [folder], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 200, data })
    await studio.state('nested')
    rmSync(folder, { recursive: true })
    expect([await studio.states(), await studio.alerts()]).toEqual([['nested'], []])
  })

  test('a plain image is cut into cells and clips, with directions', async () => {
    // A sheet that lacks its image does not take an unrelated one.
    await studio.startWith(asepriteSheet()[0])
    await studio.drop(cellImage('cells.png', 5, 4))
    expect([await studio.value('Cell width'), await studio.value('Cell height')]).toEqual(['16', '16'])
    await studio.type('Directions', 'down, up, left, right')
    await studio.type('Speed in x', '3')
    await studio.type('Name of clip 1', 'walk')
    await studio.type('Frames of clip 1', '3')
    await studio.type('Column of clip 1', '4')
    expect(await studio.alerts()).toEqual([expect.stringContaining('outside the grid')])
    await studio.type('Column of clip 1', '1')
    await studio.reload()
    const { states } = await studio.exported()
    expect([states.walk.speed, states['walk-left'].frames]).toEqual([3, [11, 12, 13]])
  })

  test.each(['4.2', '4.3'])('a Spine %s export is dropped in parts, posed, and kept', async (version) => {
    const [skeleton, ...rest] = spineFiles(version)
    await studio.startWith(skeleton)
    expect(await studio.alerts()).toEqual([expect.stringContaining('Now drop its .atlas')])
    await studio.drop(...rest)
    await studio.state('run')
    const first = await studio.picture()
    await studio.labelled('Playhead').click()
    expect(first.drawn).toBeGreaterThan(5000)
    expect((await studio.picture()).sum).not.toBe(first.sum)
    await studio.type('Fade in in frames', '6')
    if (version === '4.3') await studio.reload()
    expect((await studio.exported()).states.run).toMatchObject({ animation: 'run', fade: 0.2 })
  })
})

describe('nothing is lost', () => {
  async function startWithMarker() {
    await studio.startWithSwing()
    await studio.button('Add marker').click()
    await page.keyboard.type('hit\n')
    await studio.type('At in frames', '3')
    await studio.state('idle')
    await studio.type('Speed in x', '2')
    return studio.exported()
  }

  async function startWithGrid() {
    await studio.startWith(cellImage('cells.png', 12, 8))
    await studio.type('Cell width', '32')
    await studio.type('Name of clip 1', 'walk')
    return studio.exported()
  }

  test('to a tag that is shorter or renamed', async () => {
    const before = await startWithMarker()
    const shorter = asepriteSheet(Object.entries({ idle: 2, swing: 2 }))
    await studio.drop(...shorter)
    expect(await studio.answer('Cancel')).toEqual(['swing: the marker "hit" at 3f (it would be at 1x)'])
    expect(await studio.exported()).toEqual(before)
    await studio.drop(...shorter)
    await studio.answer('Go ahead')
    await studio.drop(...asepriteSheet(Object.entries({ idle: 2, slash: 2 })))
    expect(await studio.alerts()).toEqual(['"swing" is now "slash", and keeps its tuning.'])
    expect((await studio.exported()).states).toMatchObject({ idle: { speed: 2 }, slash: { events: [{ name: 'hit' }] } })
  })

  test('to a second image or the example', async () => {
    const before = await startWithMarker()
    const named = ['idle: its speed', 'swing: the marker "hit" at 3f']
    await studio.drop(cellImage('other.png', 3))
    expect(await studio.answer('Cancel')).toEqual(named)
    await studio.tab('Files')
    await studio.button('Knight example').click()
    expect(await studio.answer('Cancel')).toEqual(named)
    await studio.reload()
    expect(await studio.exported()).toEqual(before)
  })

  test('to another layout', async () => {
    const before = await startWithGrid()
    await studio.choose('Layout', 'RPG Maker MV or MZ')
    expect((await studio.answer('Cancel'))[0]).toContain("The grid's clips walk, clip2")
    expect([await studio.value('Layout'), await studio.exported()]).toEqual(['My own cells', before])
  })

  test('of a grid, when its export is opened with, before or after its image', async () => {
    const before = await startWithGrid()
    const [library, image] = [await studio.download('Export JSON'), cellImage('cells.png', 12, 8)]
    for (const drops of [[[library, image]], [[library], [image]], [[image], [library]]]) {
      await studio.startWith(...drops[0])
      if (drops[1]) await studio.drop(...drops[1])
      await studio.tab('Files')
      expect([await studio.value('Cell width'), await studio.exported()]).toEqual(['32', before])
    }
  })
})

describe('saved work', () => {
  /** Reads what the browser keeps, after putting `record` there if it is given. */
  const stored = (record) =>
    page.evaluate(async (text) => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)))
      const database = await done(indexedDB.open('bitecs-animation-studio'))
      const store = database.transaction('work', 'readwrite').objectStore('work')
      if (text) store.put(JSON.parse(text), 'project')
      return JSON.stringify(await done(store.get('project')))
    }, record)

  test('survives a reload with its images, and opens from a project file', async () => {
    await studio.startWithSwing()
    await studio.button('Add marker').click()
    await studio.state('idle')
    const [library, picture] = [await studio.exported(), await studio.picture()]
    const project = await studio.download('Save project')
    await studio.reload()
    expect([await studio.exported(), await studio.picture()]).toEqual([library, picture])
    await studio.startWith(project)
    expect([await studio.exported(), await studio.picture()]).toEqual([library, picture])
  })

  // These two files are never regenerated: they are what users of format version 1 have.
  test.each(['version-1-sheet.json', 'version-1-grid.json'])(
    '%s opens from the browser and as a file',
    async (name) => {
      const file = fixture(name)
      const { definition, grid } = JSON.parse(file.data)
      await studio.startWith(file)
      const expected = grid ? { ...definition, studio: { grid } } : definition
      expect(await studio.exported()).toEqual(expected)
      await studio.startWithSwing()
      await page.getByText('Saved in this browser').waitFor()
      await stored(file.data.toString())
      await studio.reload()
      expect([await studio.alerts(), await studio.exported()]).toEqual([[], expected])
      expect((await studio.picture()).drawn).toBeGreaterThan(1000)
    },
  )

  test('from a later release is left as it is', async () => {
    const later = await stored('{"format":"bitecs-animation-studio","version":2,"work":"precious"}')
    await page.reload()
    await studio.ready()
    expect(await studio.alerts()).toEqual([expect.stringContaining('from a later release')])
    await studio.type('Speed in x', '2')
    expect(await stored()).toBe(later)
  })
})

describe.skipIf(!samples)("other people's files", () => {
  const inFolder = (folder) =>
    readdirSync(`${samples}/${folder}`)
      .filter((name) => name.includes('.'))
      .map((name) => fileAt(`${samples}/${folder}/${name}`))

  test('every sheet opens, with its image if it has one', async () => {
    const files = inFolder('sheets').filter(({ name }) => /\.(json|xml|png)$/.test(name))
    for (const file of files.filter(({ name }) => !name.endsWith('.png'))) {
      await studio.startWith(file, ...files.filter(({ name }) => name === file.name.replace(/\w+$/, 'png')))
      expect(await page.locator('.notice.problem').allTextContents()).toEqual([])
      expect(await studio.value('Library name')).toBe(file.name.replace(/\.\w+$/, ''))
      expect((await studio.picture()).drawn, file.name).toBeGreaterThan(0)
    }
  })

  test.each(['4.2', '4.3'])('every folder of Spine %s opens whole', async (version) => {
    for (const name of readdirSync(`${samples}/spine/${version}`)) {
      await studio.startWith(...inFolder(`spine/${version}/${name}`))
      expect(await studio.value('Library name')).toContain(name)
      expect((await studio.picture()).drawn, name).toBeGreaterThan(2000)
    }
  })
})
