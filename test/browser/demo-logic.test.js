import { describe, expect, test } from 'vitest'
import { useDemos } from '../support/demo.js'

const open = useDemos()

describe('the golf demo', () => {
  async function openCourse() {
    const demo = await open('golf/')
    const click = () => demo.page.locator('#stage').click()
    const status = async () => [await demo.read('State'), await demo.read('Ball')]
    return { ...demo, click, status }
  }

  test('a click before the hit cancels the swing', async () => {
    const { click, advance, status, log } = await openCourse()
    await click()
    await advance(0.7)
    expect(await status()).toEqual(['swing', 'on the tee'])
    await click()
    await advance(1)
    expect(await status()).toEqual(['ready', 'on the tee'])
    expect((await log()).slice(-3)).toEqual(['interrupt swing', 'start ready', 'faded ready'])
  })

  test('the marker launches the ball, and the early end fades across the follow-through', async () => {
    const { click, advance, status, read, log } = await openCourse()
    await click()
    await advance(0.78, 0.06)
    expect(await status()).toEqual(['swing', 'on the tee'])
    await advance(0.04, 0.04)
    expect(await status()).toEqual(['swing', 'on its way'])

    // Too late to cancel. The swing ends at 1.15 s of its 2, so at 1.575 s the fade is half done.
    await click()
    await advance(0.755, 0.0755)
    expect([await read('State'), await read('swing'), await read('idle')]).toEqual(['idle', '0.50', '0.50'])
    await advance(2, 0.1)
    expect(await status()).toEqual(['idle', 'in the hole'])
    expect((await log()).slice(-4)).toEqual(['marker hit · swing', 'end swing', 'start idle', 'faded idle'])

    await click()
    await advance(0.05)
    expect(await status()).toEqual(['ready', 'on the tee'])
  })
})

describe('the combat demo', () => {
  const BRAIN = 'The first one’s controller'

  async function openFight() {
    const demo = await open('combat/')
    await demo.page.getByRole('button', { name: 'Skip the opening' }).click()
    await demo.until('Wave', '1')
    return demo
  }

  test('plays the opening line by line, deaf to the keys, then hands over', async () => {
    const { page, advance, read, inspect } = await open('combat/')
    await page.keyboard.press('Space')
    const lines = new Set()
    for (let i = 0; i < 40 && (await read('Wave')) === '0'; i++) {
      expect([await read('State'), await read(BRAIN)]).toEqual(['cutscene', 'off'])
      lines.add(await page.locator('#caption').textContent())
      await advance(0.4, 0.1, false)
    }
    expect([...lines]).toEqual(['A quiet patrol.', 'Too quiet.', '“This is our meadow!”', '“Then come and keep it.”'])
    expect([await read('State'), await page.locator('#caption').isVisible()]).toEqual(['move', false])
    expect(await inspect()).toContain('knight')
  })

  test('buffers a combo of three with no idle frame between, and fells a goblin', async () => {
    const { page, advance, read, until } = await openFight()
    await until(BRAIN, 'slash')
    const clips = []
    const buffered = []
    await page.keyboard.press('Space')
    for (let frame = 0; frame < 28; frame++) {
      await advance(0.05, 0.05, false)
      const clip = await read('Clip')
      if (clip === clips.at(-1)) continue
      clips.push(clip)
      if (clips.length > 2) continue
      // On the attack's first frame, long before it may be left.
      await page.keyboard.press('Space')
      await advance(0.01, 0.01, false)
      buffered.push(await read('Buffered'))
    }
    expect(clips).toEqual(['slash-right', 'backhand-right', 'smash-right', 'idle-right'])
    expect(buffered).toEqual(['backhand', 'smash'])
    expect([await read('Felled'), await read('Health')]).toEqual(['1', '6'])
  })

  test('a goblin’s blow interrupts an attack, and no attack interrupts the flinch', async () => {
    const { page, advance, read, until, log } = await openFight()
    await until(BRAIN, 'walk')
    await until(BRAIN, 'slash')
    // Its blow lands at 0.31 s, in the knight's wind-up.
    await advance(0.25)
    await page.keyboard.press('Space')
    await until('State', 'flinch', 0.2)
    await page.keyboard.press('Space')
    await advance(0.05)
    expect([await read('State'), await read('Buffered'), await read('Health')]).toEqual(['flinch', 'slash', '5'])
    expect((await log()).slice(-2)).toEqual(['interrupt slash', 'start flinch'])
    await until('State', 'slash', 0.4)
  })

  test('a knight who is beaten gets up again', async () => {
    const { read, until } = await openFight()
    await until('State', 'down', 30)
    expect(await read('Health')).toBe('0')
    await until('State', 'move')
    expect(await read('Health')).toBe('6')
  })
})
