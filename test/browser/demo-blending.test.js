import { describe, expect, test } from 'vitest'
import { useDemos } from '../support/demo.js'

const open = useDemos()
const GAITS = ['idle', 'walk', 'run', 'back', 'strafeLeft', 'strafeRight']
const HELMET = 0xb4c3dc

describe('the locomotion demo', () => {
  async function openPad() {
    const demo = await open('locomotion/')
    const { mouse } = demo.page
    const { x, y, width, height } = await demo.page.locator('#pad').boundingBox()
    async function drag(sideways, forward) {
      await mouse.move(x + width / 2, y + height / 2)
      await mouse.down()
      await mouse.move(x + width * (0.5 + sideways * 0.4), y + height * (0.5 - forward * 0.4))
      await mouse.up()
    }
    const weights = () => Promise.all(GAITS.map(async (gait) => Number(await demo.read(gait))))
    return { ...demo, drag, weights }
  }

  test('eases the weights towards a dragged point, or jumps with smoothing off', async () => {
    const { page, drag, weights, advance, read, inspect } = await openPad()
    const smooth = page.getByLabel('Smooth')
    await smooth.uncheck()
    await drag(0, 0)
    await advance(0.05)
    await smooth.check()
    await drag(0, 0.5)
    await advance(0.3)
    expect(await weights()).toEqual([0.41, 0.59, 0, 0, 0, 0].map((weight) => expect.closeTo(weight, 1)))

    await smooth.uncheck()
    await drag(-0.6, 0)
    await advance(0.05)
    expect(await weights()).toEqual([0, 0, 0, 0, 1, 0].map((weight) => expect.closeTo(weight, 1)))
    expect(await read('Clip')).toBe('strafeLeft-down-right')
    expect(await inspect()).toContain('sideways')
  })

  test('takes single footsteps between walk and run, at the blended cadence', async () => {
    const { page, drag, advance, read } = await openPad()
    await page.getByLabel('Smooth').uncheck()
    await drag(0, 0.75)
    await advance(0.1)
    const before = Number(await read('Steps'))
    // Half each of cycles of 0.64 s and 0.48 s is 1.82 cycles a second, of two steps.
    await advance(3.3, 0.1)
    expect(Number(await read('Steps')) - before).toBe(12)
  })

  test('turns the keys into forward and sideways by the facing', async () => {
    const { page, hold, read } = await openPad()
    await page.getByRole('slider', { name: 'Facing' }).fill('0')
    for (const [key, clip] of [
      ['d', 'walk'],
      ['s', 'strafeRight'],
      ['a', 'back'],
      ['w', 'strafeLeft'],
    ]) {
      await hold([key], 0.6)
      expect(await read('Clip')).toBe(`${clip}-right`)
    }
  })
})

describe('the layers demo', () => {
  test('attacks with the torso while the legs walk on, then lets go of the layer', async () => {
    const { page, hold, read } = await open('layers/')
    const playing = async () => [await read('Legs play'), await read('Torso plays'), await read('torso')]
    await hold(['d'], 0.1)
    expect(await playing()).toEqual(['walk-right', 'walk-right', '0.00'])
    await page.keyboard.press('Space')
    await hold(['d'], 0.2)
    expect(await playing()).toEqual(['walk-right', 'slash-right', '1.00'])
    await hold(['d'], 0.4)
    expect(await playing()).toEqual(['walk-right', 'walk-right', '0.00'])
  })

  test('flashes on top of an attack, as strongly as the layer weighs', async () => {
    const { page, advance, read, countPixels, inspect } = await open('layers/')
    const untinted = async () => (await countPixels(HELMET))[0] > 0
    await page.keyboard.press('Space')
    await page.getByRole('button', { name: 'Take a hit' }).click()
    await advance(0.05)
    expect([await untinted(), await read('Torso plays')]).toEqual([false, 'slash-right'])
    await advance(0.8)
    expect([await untinted(), await read('flash'), await read('recoil')]).toEqual([true, '0.00', '0.00'])

    await page.getByRole('slider', { name: 'flash layer' }).fill('0')
    await page.keyboard.press('h')
    await advance(0.05)
    expect([await untinted(), await read('recoil')]).toEqual([true, '1.00'])
    expect(await inspect()).toContain('torso')
  })
})
