import { readdirSync } from 'node:fs'
import { defineLibrary, registerActions } from 'bitecs-animation'
import { parseDefinition } from 'bitecs-animation/sheets'
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { runModule, typeErrors } from '../studio/modules.js'
import { startBrowser } from '../support/browser.js'
import { rig } from '../support/harness.js'
import { samples } from '../support/samples.js'
import { asepriteSheet, cellImage } from './studio-art.js'
import { fileAt, openStudio } from './studio-driver.js'

let site, studio, page
const fixture = (name) => fileAt(`test/fixtures/studio/${name}`)
const spineFiles = (version) =>
  [`fox-${version}.json`, 'fox.atlas', 'fox.png'].map((name) => fileAt(`demos/public/spine/${name}`))
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key)
}
const units = (label) => Promise.all(['seconds', 'x', 'frames'].map((unit) => studio.value(`${label} in ${unit}`)))

/** Starts from the example, as a first visit does, and drops files on that. */
async function startWith(...files) {
  await studio.tab('Files')
  await studio.button('Knight example').click()
  await studio.idle()
  await studio.drop(...files)
}

async function startWithSwing() {
  await startWith(...asepriteSheet())
  await studio.state('swing')
}

beforeAll(async () => {
  site = await startBrowser('demos')
  studio = await openStudio(site)
  page = studio.page
})
afterEach(() => expect(page.problems.splice(0)).toEqual([]))
afterAll(() => site?.close())

describe('tuning', () => {
  test('a first visit shows the knight, and playing it fires its window and its action', async () => {
    expect(await studio.states()).toEqual(expect.arrayContaining(['idle', 'walk', 'slash', 'move']))
    expect((await studio.picture()).drawn).toBeGreaterThan(2000)
    await studio.button('Play').click()
    await studio.labelled('Events fired').getByText('toggleSword("close")').first().waitFor()
    await studio.button('Pause').click()
  })

  test('a marker added to a dropped sheet fires in the runtime, from either export', async () => {
    await startWithSwing()
    expect(await studio.states()).toEqual(['idle', 'swing'])
    await studio.labelled('Playhead').click({ position: { x: (await studio.axis()) * 0.6, y: 10 } })
    await studio.button('Add marker').click()
    await page.keyboard.type('hit\n')
    await studio.button('Add action').click()
    await page.keyboard.type('shake\n')
    await studio.button('Add an argument to action 1').click()
    await studio.choose('Action 1 argument 1 kind', 'Number')
    await studio.type('Action 1 argument 1', '0,8')
    await studio.button('Add an argument to action 1').click()
    await studio.choose('Action 1 argument 2 kind', 'Of the event')
    await studio.choose('Action 1 argument 2', 'name')

    const [json, module] = [await studio.download('Export JSON'), await studio.download('Export TypeScript')]
    expect([json.name, module.name]).toEqual(['block.library.json', 'block.library.ts'])
    expect(typeErrors({ library: module.data })).toEqual([])
    for (const library of [defineLibrary(parseDefinition(json.data)), runModule(module.data).library]) {
      const entity = rig(library)
      const calls = []
      registerActions(entity.world, { shake: (_, ...args) => calls.push(args) })
      entity.play('swing')
      expect([entity.run(0.19), entity.run(0.01), entity.frame]).toEqual([['start swing'], ['marker hit'], 4])
      expect(calls).toEqual([[0.8, 'hit']])
    }
  })

  test('a window is dragged, stretched, nudged and deleted, and each is one step to undo and redo', async () => {
    await startWithSwing()
    const frame = (await studio.axis()) / 4
    const span = async () => [await studio.value('At in frames'), await studio.value('Until in frames')].join(' to ')
    await studio.button('Add window').click()
    expect(await span()).toBe('0 to 1')
    const before = await studio.picture()
    await studio.drag('Window window', frame * 2)
    expect(await span()).toBe('2 to 3')
    expect((await studio.picture()).sum).not.toBe(before.sum)
    await studio.drag('End of window', frame * 1.4)
    expect(await span()).toBe('2 to 4')
    await studio.labelled('Window window').focus()
    await press('ArrowRight', 'ArrowLeft', 'Shift+ArrowLeft')
    expect(await span()).toBe('0.9 to 2.9')
    await press('Delete')
    expect((await studio.exported()).states.swing.events).toBeUndefined()

    await press(...Array(4).fill('Control+z'))
    expect((await studio.exported()).states.swing.events).toEqual([{ name: 'window', at: '2f', until: '3f' }])
    await press('Control+Shift+z')
    await studio.button('Redo').click()
    expect((await studio.exported()).states.swing.events).toEqual([{ name: 'window', at: '1f', until: '3f' }])
  })

  test('fade, speed, start and end are typed in any unit and shown in all three', async () => {
    await startWithSwing()
    await studio.type('Fade in in frames', '1')
    await studio.type('Speed in seconds', '0.2')
    await studio.type('Start in seconds', '0.05')
    await studio.drag('End of the state', -(await studio.axis()) / 4)
    expect(await Promise.all(['Fade in', 'Speed', 'Start', 'End'].map(units))).toEqual([
      ['0.1', '0.25', '1'],
      ['0.2', '2', '20'],
      ['0.05', '0.125', '0.5'],
      ['0.3', '0.75', '3'],
    ])
    await studio.type('Start in x', '')
    const { fade, speed, startTime, endTime } = (await studio.exported()).states.swing
    expect([fade, speed, startTime, endTime]).toEqual(['1f', 2, undefined, '3f'])
  })

  test('a bad value is explained beside its field, and changes nothing', async () => {
    await startWithSwing()
    await studio.button('Add marker').click()
    const before = await studio.exported()
    await studio.type('At in seconds', '9')
    expect(await page.locator('.event .refusal').textContent()).toBe(
      'Found 9 s, expected at most 0.4 s, the length of "swing".',
    )
    await studio.type('Speed in x', 'fast')
    expect(await studio.alerts()).toEqual(['"fast" is not a number.'])
    await studio.choose('Next', 'idle')
    expect(await studio.alerts()).toEqual([expect.stringContaining('a state that never ends')])
    expect(await studio.labelled('Next').evaluate((select) => select.selectedIndex)).toBe(0)
    expect(await studio.exported()).toEqual(before)
  })

  test('pair fades are typed in the table, drawn on the timeline, and dragged there', async () => {
    await startWithSwing()
    await studio.tab('Fades')
    await studio.type('Fade from Any state to idle', 'remaining')
    await studio.type('Fade from idle to swing', '0.5x')
    await studio.tab('Transition')
    const [axis, bar] = [await studio.axis(), await studio.labelled('Moment of the switch').boundingBox()]
    // 0.2 s of idle, then 0.4 s of swing, of which the first half is the fade.
    expect(bar.width / axis).toBeCloseTo(1 / 3, 2)
    expect(await page.locator('.side-1 polyline').getAttribute('points')).toContain(' 0.5,0.5 ')
    await studio.drag('End of the fade', axis / 6)
    expect((await studio.exported()).fades).toEqual([
      { from: '*', to: 'idle', duration: 'remaining' },
      { from: 'idle', to: 'swing', duration: '0.75x' },
    ])
    await studio.tab('Fades')
    await studio.type('Fade from idle to swing', '')
    expect((await studio.exported()).fades).toHaveLength(1)
  })

  test("a mixer's thresholds are dragged, on a line and on a plane", async () => {
    await startWithSwing()
    await studio.tab('Mixer')
    const apart = async (side) => {
      const [a, b] = await Promise.all(
        ['idle', 'swing'].map((name) => studio.labelled(`Threshold of ${name}`).boundingBox()),
      )
      return Math.abs(a[side] - b[side])
    }
    await studio.button('New mixer').click()
    await studio.drag('Threshold of swing', -(await apart('x')) / 2)
    await press('ArrowRight')
    await studio.type('idle at', '0.505')
    expect(await studio.alerts()).toEqual(['"swing" is at that threshold already.'])
    await studio.button('New 2D mixer').click()
    const unit = await apart('y')
    await studio.drag('Threshold of swing', unit, unit / 2)
    const { states } = await studio.exported()
    expect([states.mix, states['mix 2']].map(({ children }) => children[1].at)).toEqual([0.505, [1, 0.5]])
  })

  test('the keyboard alone picks a state, adds and moves a marker, and fills in a pair', async () => {
    await startWith(...asepriteSheet())
    await studio.labelled('Search states').focus()
    await press('Tab', 'ArrowDown', '.', 'm')
    await page.keyboard.type('step\n')
    await press('Escape', 'ArrowRight', '3', 'Tab')
    while (!(await page.evaluate(() => document.activeElement.closest('.fades')))) await press('Tab')
    await press('ArrowLeft', 'ArrowUp')
    await page.keyboard.type('2f\n')
    const { states, fades } = await studio.exported()
    expect(states.swing.events).toEqual([{ name: 'step', at: '2f' }])
    expect(fades).toEqual([{ from: 'idle', to: 'idle', duration: '2f' }])
  })

  test('every editor fits a small laptop', async () => {
    await startWithSwing()
    await page.setViewportSize({ width: 1024, height: 600 })
    for (const tab of ['Timeline', 'Transition', 'Fades', 'Mixer', 'Files']) {
      await studio.tab(tab)
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll('html, .toolbar, .editor-bar, .editor-content, .settings')]
          .filter(
            (each) =>
              each.scrollWidth > each.clientWidth || (each.matches('html') && each.scrollHeight > each.clientHeight),
          )
          .map((each) => each.className || each.tagName),
      )
      expect(overflowing, tab).toEqual([])
    }
    await page.setViewportSize({ width: 1280, height: 720 })
  })
})

describe('files', () => {
  test('a library of every field and of hostile names is shown as text, and exported as it came', async () => {
    const library = fixture('every-field.json')
    const given = JSON.parse(library.data)
    await startWith(...asepriteSheet(), library)
    expect(await studio.states()).toEqual(Object.keys(given.states).filter((name) => name !== 'idle'))
    for (const tab of ['Timeline', 'Transition']) {
      await studio.tab(tab)
      await page.locator('.states li').first().click()
      await press(...Array(14).fill(['.', 'ArrowDown']).flat())
    }
    for (const tab of ['Fades', 'Mixer', 'Files', 'Timeline']) await studio.tab(tab)
    await studio.state('__proto__')
    await page.locator('.handle.marker').click()
    expect(await studio.value('Event name')).toBe(given.states['__proto__'].events[0].name)
    expect(await page.evaluate(() => [globalThis.injected, {}.polluted])).toEqual([undefined, undefined])

    const module = await studio.download('Export TypeScript')
    expect(module.name).toBe('it-s-odd-script.library.ts')
    expect(JSON.stringify(await studio.exported())).toBe(JSON.stringify(given))
    await startWith(module)
    expect(await studio.alerts()).toEqual([expect.stringContaining('has no art yet')])
    await studio.drop(...asepriteSheet())
    await studio.reload()
    expect([await studio.alerts(), JSON.stringify(await studio.exported())]).toEqual([[], JSON.stringify(given)])
  })

  test('a bad file is explained, and the work stays', async () => {
    await startWithSwing()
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
    await startWith(sheet)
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

  test('a plain image is cut into cells and clips, with directions', async () => {
    await startWith(cellImage('cells.png', 5, 4))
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
    await startWith(skeleton)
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
    await startWithSwing()
    await studio.button('Add marker').click()
    await studio.state('idle')
    const [library, picture] = [await studio.exported(), await studio.picture()]
    const project = await studio.download('Save project')
    await studio.reload()
    expect([await studio.exported(), await studio.picture()]).toEqual([library, picture])
    await startWith(project)
    expect([await studio.exported(), await studio.picture()]).toEqual([library, picture])
  })

  // These two files are never regenerated: they are what users of format version 1 have.
  test.each(['version-1-sheet.json', 'version-1-grid.json'])(
    '%s opens from the browser and as a file',
    async (name) => {
      const file = fixture(name)
      const { definition } = JSON.parse(file.data)
      await startWith(file)
      expect(await studio.exported()).toEqual(definition)
      await startWithSwing()
      await page.getByText('Saved in this browser').waitFor()
      await stored(file.data.toString())
      await studio.reload()
      expect([await studio.alerts(), await studio.exported()]).toEqual([[], definition])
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
      await startWith(file, ...files.filter(({ name }) => name === file.name.replace(/\w+$/, 'png')))
      expect(await page.locator('.notice.problem').allTextContents()).toEqual([])
      expect(await studio.value('Library name')).toBe(file.name.replace(/\.\w+$/, ''))
      expect((await studio.picture()).drawn, file.name).toBeGreaterThan(0)
    }
  })

  test.each(['4.2', '4.3'])('every folder of Spine %s opens whole', async (version) => {
    for (const name of readdirSync(`${samples}/spine/${version}`)) {
      await startWith(...inFolder(`spine/${version}/${name}`))
      expect(await studio.value('Library name')).toContain(name)
      expect((await studio.picture()).drawn, name).toBeGreaterThan(2000)
    }
  })
})
