import { defineLibrary, registerActions } from 'bitecs-animation'
import { parseDefinition } from 'bitecs-animation/sheets'
import { describe, expect, test } from 'vitest'
import { runModule, typeErrors } from '../studio/modules.js'
import { rig } from '../support/harness.js'
import { asepriteSheet } from './studio-art.js'
import { withStudio } from './studio-driver.js'

let studio, page
const units = (label) => Promise.all(['seconds', 'x', 'frames'].map((unit) => studio.value(`${label} in ${unit}`)))

withStudio((opened) => {
  studio = opened
  page = opened.page
})

describe('tuning', () => {
  test('a first visit shows the knight, and playing it fires its window and its action', async () => {
    expect(await studio.states()).toEqual(expect.arrayContaining(['idle', 'walk', 'slash', 'move']))
    expect((await studio.picture()).drawn).toBeGreaterThan(2000)
    await studio.button('Play').click()
    await studio.labelled('Events fired').getByText('toggleSword("close")').first().waitFor()
    await studio.button('Pause').click()
  })

  test('a marker added to a dropped sheet fires in the runtime, from either export', async () => {
    await studio.startWithSwing()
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
    await studio.startWithSwing()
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
    await studio.press('ArrowRight', 'ArrowLeft', 'Shift+ArrowLeft')
    expect(await span()).toBe('0.9 to 2.9')
    await studio.press('Delete')
    expect((await studio.exported()).states.swing.events).toBeUndefined()

    await studio.press(...Array(4).fill('Control+z'))
    expect((await studio.exported()).states.swing.events).toEqual([{ name: 'window', at: '2f', until: '3f' }])
    await studio.press('Control+Shift+z')
    await studio.button('Redo').click()
    expect((await studio.exported()).states.swing.events).toEqual([{ name: 'window', at: '1f', until: '3f' }])
  })

  test('fade, speed, start and end are typed in any unit and shown in all three', async () => {
    await studio.startWithSwing()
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
    await studio.startWithSwing()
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
    await studio.startWithSwing()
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
    await studio.startWithSwing()
    await studio.tab('Mixer')
    const apart = async (side) => {
      const [a, b] = await Promise.all(
        ['idle', 'swing'].map((name) => studio.labelled(`Threshold of ${name}`).boundingBox()),
      )
      return Math.abs(a[side] - b[side])
    }
    await studio.button('New mixer').click()
    await studio.drag('Threshold of swing', -(await apart('x')) / 2)
    await studio.press('ArrowRight')
    await studio.type('idle at', '0.505')
    expect(await studio.alerts()).toEqual(['"swing" is at that threshold already.'])
    await studio.button('New 2D mixer').click()
    const unit = await apart('y')
    await studio.drag('Threshold of swing', unit, unit / 2)
    const { states } = await studio.exported()
    expect([states.mix, states['mix 2']].map(({ children }) => children[1].at)).toEqual([0.505, [1, 0.5]])
  })

  test('the keyboard alone picks a state, adds and moves a marker, and fills in a pair', async () => {
    await studio.startWith(...asepriteSheet())
    await studio.labelled('Search states').focus()
    await studio.press('Tab', 'ArrowDown', '.', 'm')
    await page.keyboard.type('step\n')
    await studio.press('Escape', 'ArrowRight', '3', 'Tab')
    while (!(await page.evaluate(() => document.activeElement.closest('.fades')))) await studio.press('Tab')
    await studio.press('ArrowLeft', 'ArrowUp')
    await page.keyboard.type('2f\n')
    const { states, fades } = await studio.exported()
    expect(states.swing.events).toEqual([{ name: 'step', at: '2f' }])
    expect(fades).toEqual([{ from: 'idle', to: 'idle', duration: '2f' }])
  })

  test('every editor fits a small laptop', async () => {
    await studio.startWithSwing()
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
