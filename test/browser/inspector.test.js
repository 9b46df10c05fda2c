import { fileURLToPath } from 'node:url'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { startBrowser } from '../support/browser.js'

/* global game */
let browser, page

beforeAll(async () => {
  const publicDir = fileURLToPath(new URL('../../demos/public', import.meta.url))
  browser = await startBrowser('test/browser/inspector-page', { publicDir })
  page = await browser.open('')
  await page.waitForFunction(() => window.restart)
})
beforeEach(() => page.evaluate(() => window.restart()))
afterEach(() => expect(page.problems.splice(0)).toEqual([]))
afterAll(() => browser?.close())

const control = (name) => page.locator(`[aria-label=${JSON.stringify(name)}]`)
const press = (name) => control(name).click()
const run = (dt, steps) => page.evaluate(([a, b]) => game.run(a, b), [dt, steps])
/** Calls a function of the package on entity 1. */
const call = (name, ...args) => page.evaluate(([key, rest]) => game[key](game.world, 1, ...rest), [name, args])
const selected = () => page.evaluate(() => game.inspector.selected)
const texts = (selector) => page.locator(selector).allTextContents()
const eventually = (read) => expect.poll(read, { timeout: 20_000 })
const tree = () =>
  page
    .locator('.playback')
    .evaluateAll((rows) =>
      rows.map((row) => ['button', '.clock', '.number'].map((part) => row.querySelector(part).textContent).join(' | ')),
    )

async function enter(name, text) {
  await control(name).fill(text)
  await page.keyboard.press('Enter')
}

describe('why is it not animating?', () => {
  /** The answer after some ticks, each of which begins with `tick`. It is read at once, before the updates are missed. */
  const answerAfter = (tick, dt = 0.01) =>
    page.evaluate(
      ([source, dt]) => {
        const step = new Function('game', 'world', `with (game) { ${source} }`)
        for (let i = 0; i < 14; i++) {
          step(game, game.world)
          game.run(dt)
        }
        return game.diagnosis()
      },
      [tick, dt],
    )

  it.each([
    ["play(world, 1, 'walk')", /^Nothing holds it up\.$/],
    ["play(world, 1, 'walk', { startTime: 0 })", /^"walk" is restarted on every tick/],
    ["stop(world, 1); play(world, 1, 'walk')", /^"walk" is restarted on every tick/],
    ["play(world, 1, 'walk'); play(world, 1, 'idle')", /^Two callers fight: "idle" and "walk"/],
    ['rewind(world, 1)', /^It is put back on every tick by rewind/],
    ['setSpeed(world, 1, 0)', /^Its speed is 0\.$/],
    ["play(world, 1, 'walk', { speed: 0 })", /^The speed of the state "walk" is 0\.$/],
    ['freeze(world, 1, 1)', /^It is frozen/],
    ['pause(world, 1)', /^It is paused\.$/],
    ["play(world, 1, 'walk'); pause(world, 1, 'walk')", /^The state "walk" is paused\.$/],
    ['stop(world, 1)', /^Nothing is playing/],
    ['sprites.detach(1)', /^Nothing is attached/],
    ['inspector.select(2)', /^Nothing holds it up\.$/],
    ['inspector.select(2); crowd.detach(2)', /^Nothing is attached/],
  ])('after %s', async (tick, answer) => {
    expect(await answerAfter(tick)).toMatch(answer)
  })

  it('forgets a fight that is over, and sees a dt of 0', async () => {
    await answerAfter("play(world, 1, 'walk'); play(world, 1, 'idle')")
    expect(await answerAfter('', 0)).toBe('Every update has a dt of 0: the game is paused.')
  })

  it.each([1, 2])('when the adapter of entity %i is never updated', async (eid) => {
    const answer = await page.evaluate((eid) => {
      game.inspector.select(eid)
      for (let i = 0; i < 70; i++) game.updateAnimation(game.world, 0.01)
      return game.diagnosis()
    }, eid)
    expect(answer).toMatch(/^Its adapter is never updated/)
  })

  it('when no update runs', async () => {
    await eventually(() => page.evaluate(() => game.diagnosis())).toMatch(/^No update is running/)
  })
})

describe('choosing an entity', () => {
  it('by id, and says so when there is none', async () => {
    await enter('Entity id', '3')
    expect(await selected()).toBe(3)
    await enter('Entity id', '99')
    expect(await texts('[role=alert]')).toEqual(['Entity 99 has neither an animator nor a state machine.'])
    expect([await selected(), await control('Entity id').inputValue()]).toEqual([3, '3'])
    await press('Next entity')
    expect([await selected(), await texts('[role=alert]')]).toEqual([1, ['']])
  })

  it('by a click on its body, which the game does not see', async () => {
    await page.evaluate(() => window.addEventListener('pointerdown', () => (game.clicked = true)))
    for (const [x, eid] of [
      [440, 2],
      [240, 1],
    ]) {
      await press('Pick an entity by a click')
      await page.mouse.click(x, 400)
      expect(await selected()).toBe(eid)
    }
    await press('Pick an entity by a click')
    await page.mouse.click(30, 30)
    expect([await selected(), await page.evaluate(() => game.clicked)]).toEqual([1, undefined])
    await page.keyboard.press('Escape')
    await page.mouse.click(440, 400)
    expect([await selected(), await page.evaluate(() => game.clicked)]).toEqual([1, true])
  })

  it('picks the member that the crowd draws in front, though another is more centred', async () => {
    await page.evaluate(() => (game.position.x[3] = game.position.x[2] + 2))
    await run(0)
    await press('Pick an entity by a click')
    await page.mouse.click(432, 400)
    expect(await selected()).toBe(3)
  })

  it('keeps the trace of one that is removed, and leaves the heir of its id alone', async () => {
    await press('Speed 0.5×')
    await press('Pause')
    await page.evaluate(() => {
      const library = game.getLibrary(game.world, 1)
      game.removeEntity(game.world, 1)
      game.addAnimator(game.world, game.addEntity(game.world), library)
    })
    await run(0.1)
    expect([await texts('.about'), await selected()]).toEqual([['Removed'], undefined])
    await eventually(async () => (await texts('.entry .text'))[0]).toBe('removeAnimator()')
    await press('Next entity')
    expect([await call('isPaused'), await call('getSpeed')]).toEqual([false, 1])
  })
})

describe('what plays', () => {
  it('is a tree with live times and weights', async () => {
    await call('setParameter', 'speed', 1.25)
    await run(0.1)
    const rows = await tree()
    expect(rows.map((row) => row.replace(/\|.*\|/, '|'))).toEqual([
      'brain | 1.00',
      'idle | 0.50',
      'idle-down | 0.50',
      'move | 0.50',
      'walk | 0.38',
      'walk-down | 0.38',
      'run | 0.13',
      'run-down | 0.13',
    ])
    expect(rows[2]).toContain('| 0.10 /')
    expect(await texts('.layer strong')).toEqual(['body', 'effects'])
  })

  it('can be played, queued and stopped, on any layer', async () => {
    await control('State to play').selectOption({ label: 'slash' })
    await press('Play')
    await control('State to play').selectOption({ label: 'flinch' })
    await press('Queue')
    expect([await call('currentState'), (await texts('.layer .kind'))[0]]).toEqual(['slash', 'layer · queued: flinch'])
    await control('Layer to play on').selectOption({ label: 'effects' })
    await press('Play')
    expect(await call('currentState', 'effects')).toBe('flinch')
    await press('Stop')
    expect([await call('isPlaying'), await tree()]).toEqual([false, []])
  })

  it('is scrubbed by a drag, and holds still meanwhile', async () => {
    await call('play', 'slash', { fade: 0 })
    await run(0)
    const { x, y, width } = await control('Scrub slash').boundingBox()
    await page.mouse.move(x + width * 0.1, y + 8)
    await page.mouse.down()
    await page.mouse.move(x + width * 0.8, y + 8)
    await run(0.05)
    expect(await call('getTime', 'slash')).toBeCloseTo(0.8 * 0.45, 2)
    await page.mouse.up()
    await run(0.05)
    expect(await call('getTime', 'slash')).toBeCloseTo(0.8 * 0.45 + 0.05, 2)
  })

  it('is paused, stepped and slowed, for that entity alone', async () => {
    const times = () => page.evaluate(() => [1, 2].map((eid) => game.getTime(game.world, eid, 'idle').toFixed(3)))
    await press('Pause')
    await run(0.02, 2)
    expect(await times()).toEqual(['0.000', '0.040'])
    await press('Step one update')
    await run(0.02, 3)
    expect(await times()).toEqual(['0.020', '0.100'])
    await press('Resume')
    await press('Speed 0.25×')
    await call('setSpeed', 2)
    await run(0.02, 2)
    expect(await times()).toEqual(['0.040', '0.140'])
    await press('Pause')
    await press('Next entity')
    expect([await call('isPaused'), await call('getSpeed')]).toEqual([false, 2])
  })

  it('or for the whole game, if that passes its dt through', async () => {
    const scaled = () => page.evaluate(() => [1, 1].map((dt) => game.inspector.scale(dt)))
    expect(await control('Pause, step and slow the whole game').isVisible()).toBe(false)
    expect(await scaled()).toEqual([1, 1])
    for (const name of ['Pause', 'Pause, step and slow the whole game', 'Speed 0.5×', 'Step one update'])
      await press(name)
    expect([await scaled(), await call('isPaused')]).toEqual([[0.5, 0], false])
    await page.evaluate(() => game.inspector.destroy())
    expect(await scaled()).toEqual([1, 1])
  })
})

describe('logic', () => {
  it('a controller is a graph with its state lit, its ways out, and travel', async () => {
    const lit = () => texts('.box[aria-current=true] text')
    expect([await texts('.box text'), await lit()]).toEqual([['idle', 'flinch', 'move', 'slash', 'any'], ['idle']])
    await call('setParameter', 'speed', 1)
    await run(0.3)
    expect([await lit(), await texts('.rule[data-holds=true]')]).toEqual([['move'], ['armed == true']])
    await press('Travel to slash')
    await run(0.1)
    expect(await lit()).toEqual(['slash'])
    await call('play', 'walk')
    await run(0)
    expect(await lit()).toEqual([])
    await press('Travel to slash')
    expect((await texts('[role=alert]'))[0]).toContain('plays no controller')
  })

  it('a graph holds all of its arrows, and one too large to read gives way to words', async () => {
    const show = (pairs) =>
      page.evaluate((links) => {
        const names = [...new Set(links.flat())].filter((name) => name !== '*')
        const states = Object.fromEntries(names.map((name) => [name, { frames: [0], fps: 1 }]))
        const transitions = links.map(([from, to]) => ({ from, to, when: [['go']] }))
        states.top = { type: 'controller', entry: names[0], transitions }
        game.addAnimator(
          game.world,
          1,
          game.defineLibrary({ initial: 'top', states, parameters: { go: { type: 'trigger' } } }),
        )
        game.run(0)
      }, pairs)
    await show(['*f', '*g', 'ab', 'ba', 'ac', 'bc', 'cd', 'gd', 'da', 'aa'].reverse().map((pair) => [...pair]))
    const margins = await page.locator('.graph svg').evaluate((node) => {
      const [drawn, view] = [node.getBBox(), node.viewBox.baseVal]
      const [left, top] = [drawn.x - view.x, drawn.y - view.y]
      return [left, top, view.width - drawn.width - left, view.height - drawn.height - top]
    })
    expect([await page.locator('.arrow').count(), Math.min(...margins) >= 0]).toEqual([9, true])
    await show(Array.from({ length: 300 }, (_, i) => [`s${i}`, `s${i + 1}`]))
    expect([await texts('.graph'), await texts('.goal')]).toEqual([['Too large to draw: 301 states.'], ['→ s1']])
  })

  it('a parameter is edited, locked against the game, and logged', async () => {
    await enter('speed', '1.5')
    await press('attack')
    expect([await call('getParameter', 'speed'), await call('getParameter', 'attack')]).toEqual([1.5, true])
    await press('Lock speed against the game')
    await press('Log reads and writes of speed')
    await call('setParameter', 'speed', 0)
    await eventually(async () => (await texts('.entry .text'))[0]).toBe('speed is locked, and refused 0')
    await enter('speed', '2')
    await enter('speed', '')
    expect([await call('getParameter', 'speed'), (await texts('[role=alert]'))[0]]).toEqual([
      2,
      expect.stringContaining('NaN'),
    ])
    await page.evaluate(() => game.inspector.destroy())
    expect(await call('isParameterLocked', 'speed')).toBe(false)
  })

  it('the trace lists events with their listeners, and says why a state played', async () => {
    await call('setParameter', 'speed', 1)
    await call('setParameter', 'attack', true)
    await run(0.1, 4)
    await eventually(() => texts('.entry.event .text')).toContain('open hitbox of slash, heard by strike')
    await press('Show events')
    expect(await texts('.entry.event')).toEqual([])
    await press('Why did slash play?')
    expect((await texts('.answer pre'))[0].split('\n')).toEqual([
      '0.100s #1 move → slash in brain: attack is set and armed == true',
      '  0.000s #1 setParameter("attack", true)',
    ])
    await press('Record call stacks')
    await page.evaluate(() =>
      (function culprit() {
        game.stop(game.world, 1)
      })(),
    )
    await page.mouse.move(0, 0)
    await eventually(() => texts('.entry .text')).toContain('stop()')
    await page.locator('.entry', { hasText: 'stop()' }).click()
    expect((await texts('.answer pre'))[0]).toContain('at culprit')
  })

  it('a state machine is shown and steered, also without an animator', async () => {
    await page.evaluate(() => {
      const eid = game.addEntity(game.world)
      game.addMachine(game.world, eid, game.defineMachine({ states: { shut: {}, open: { priority: 1 } } }))
      game.inspector.select(eid)
    })
    const lit = () => page.locator('.chips [aria-current=true]').getAttribute('aria-label')
    await press('Enter open')
    await press('Enter shut')
    expect([await lit(), (await texts('[role=alert]'))[0]]).toEqual(['Enter open', expect.stringContaining('refused')])
    await control('Enter shut').click({ modifiers: ['Shift'] })
    expect(await lit()).toBe('Enter shut')
  })
})

it.each([1, 2])('the overlay marks the anchor, facing and hitbox of entity %i, flipped', async (eid) => {
  const box = await page.evaluate((id) => {
    game.inspector.select(id)
    game.setFacing(game.world, id, -1, 0)
    game.play(game.world, id, 'mirrored', { startTime: '2f', fade: 0 })
    game.run(0)
    return game.hitboxOf(id)
  }, eid)
  const rect = (selector) =>
    page.locator(`.chosen ${selector}`).evaluate((node) => {
      const { x, y, width, height } = node.getBBox()
      const corner = new DOMPoint(x, y).matrixTransform(node.getScreenCTM())
      return [corner.x, corner.y, width, height].map(Math.round)
    })
  // Four pixels of the page to one of the art, from (40, 80).
  const [x, y] = [40 + 200 * eid, 480]
  expect(box.x + box.width).toBeLessThan(0)
  expect(await rect('.hitbox polygon')).toEqual([x + 4 * box.x, y + 4 * box.y, 4 * box.width, 4 * box.height])
  expect(await page.locator('.chosen .facing').getAttribute('transform')).toBe('rotate(180.0)')
  expect(await page.locator('.chosen g:has(> .anchor)').getAttribute('transform')).toBe(`translate(${x}.0,${y}.0)`)
  await press('Show the overlay')
  expect(await page.locator('.chosen').getAttribute('display')).toBe('none')
})

describe('in a page', () => {
  it('works by keyboard, and passes on the keys that it has no use for', async () => {
    await page.evaluate(() => {
      game.keys = []
      window.onkeydown = ({ key }) => void game.keys.push(key)
    })
    await control('Entity id').focus()
    for (const key of ['ArrowUp', 'ArrowDown', 'Tab', 'Tab', 'Tab', 'Tab', 'Space', 'w']) await page.keyboard.press(key)
    expect([await call('isPaused'), await page.evaluate(() => game.keys)]).toEqual([true, ['w']])
    await control('Scrub idle').press('PageUp')
    expect(await call('getTime', 'idle')).toBeGreaterThan(0)
    await control('Travel to move').press('Enter')
    await eventually(() => texts('.entry .text')).toContain('travel("move")')
    await control('Trace, newest first').focus()
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key)
    expect((await texts('.answer pre'))[0]).toContain('travel("move")')
    await page.keyboard.press('Escape')
    expect(await page.locator('.answer').isVisible()).toBe(false)
    await press('Resume')
    await page.keyboard.press('Space')
    expect([await call('isPaused'), await page.evaluate(() => game.keys)]).toEqual([false, ['w', ' ']])
  })

  it("neither takes the page's styles nor changes them", async () => {
    const look = () =>
      page.locator('.panel, .panel h2, .transport button').evaluateAll((nodes) =>
        nodes.map((node) => {
          const { font, color, letterSpacing, textTransform, direction, visibility } = getComputedStyle(node)
          return [font, color, letterSpacing, textTransform, direction, visibility, node.offsetWidth].join()
        }),
      )
    const before = await look()
    const content = `* { font: italic 40px serif !important; color: red !important; letter-spacing: 9px !important;
      text-transform: uppercase !important; direction: rtl !important; padding: 20px !important; --text: red }`
    const style = await page.addStyleTag({ content })
    expect(await look()).toEqual(before)
    await style.evaluate((node) => node.remove())
    expect(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length)).toBe(0)
  })

  it('keeps any name as text, within its width, in a container of its own', async () => {
    const name = `<img src=x onerror="console.error('run')">${'long'.repeat(30)}`
    await page.evaluate((odd) => {
      game.inspector.destroy()
      const container = document.body.appendChild(document.createElement('aside'))
      container.style.cssText = 'position: fixed; top: 0; width: 300px; height: 500px'
      game.inspector = game.createInspector(game.world, { container })
      const clip = { frames: [0], fps: 10, events: [{ name: odd, at: 0 }] }
      const transitions = [{ from: odd, to: '__proto__', when: [[odd]] }]
      const states = { [odd]: clip, ['__proto__']: clip, top: { type: 'controller', entry: odd, transitions } }
      const definition = {
        name: odd,
        initial: 'top',
        states,
        parameters: { [odd]: { type: 'trigger' } },
        layers: [{ name: odd }],
      }
      game.addAnimator(game.world, 1, game.defineLibrary(definition))
      game.run(0)
    }, name)
    await eventually(() => texts('.entry .text')).toContain(`marker ${name} of ${name}`)
    expect([await texts('.about'), await page.locator('img').count()]).toEqual([[name], 0])
    expect(await page.locator('.panel').boundingBox()).toMatchObject({ width: 300, height: 500 })
    expect(await page.locator('.sections').evaluate((node) => node.scrollWidth - node.clientWidth)).toBe(0)
    await page.evaluate(() => document.querySelector('aside').remove())
  })

  it.each(['disposeAnimation', 'resetWorld'])('goes by itself after %s', async (name) => {
    await press('Pause')
    await press('Lock speed against the game')
    await page.evaluate((key) => game[key](game.world), name)
    await eventually(() => page.locator('animation-inspector, animation-inspector-overlay').count()).toBe(0)
    await page.evaluate(() => game.inspector.update())
  })

  it('times the systems of 50,000 entities, stays the same size, and picks among them', async () => {
    const size = () => page.locator('.panel *').count()
    const few = await size()
    await page.evaluate(() => window.restart(50_000))
    await eventually(async () => (await run(0), (await texts('.timing + .note'))[0])).toMatch(/50,000\sanimators/)
    expect((await texts('.timing')).map((text) => text.replace(/\d+\.\d+ ms$/, ''))).toEqual([
      'updateParameters',
      'advanceTime',
      'updateWeights',
      'fireEvents',
      'writePose',
    ])
    expect(await size()).toBeLessThan(few + 20)
    await press('Pick an entity by a click')
    await page.mouse.click(640, 620)
    expect(await selected()).toBe(253)
  })
})
