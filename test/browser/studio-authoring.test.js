import { expect, test } from 'vitest'
import { cellImage } from './studio-art.js'
import { withStudio } from './studio-driver.js'

let studio, page

withStudio((opened) => {
  studio = opened
  page = opened.page
})

test('a mirrored frame turns in place about its anchor, and jumps as in the game without one', async () => {
  const face = async (direction) => {
    await page.getByRole('radio', { name: direction, exact: true }).click()
    return (await studio.picture()).sum
  }
  await studio.startWith(cellImage('cells.png', 2))
  await studio.choose('New state', 'Directional set')
  expect(await face('left')).toBe(await face('right'))
  await studio.tab('Hitboxes')
  await studio.choose('Draw', 'Anchor')
  await studio.type('x of anchor', '0')
  expect(await face('left')).not.toBe(await face('right'))
  const { frames } = JSON.parse((await studio.download('Export sheet')).data)
  expect(frames.map(({ anchor }) => anchor)).toEqual(Array(2).fill({ x: 0, y: 1 }))
})

test("a polar mixer's parameters are chosen, renamed and kept from being deleted", async () => {
  await studio.startWithSwing()
  await studio.choose('New state', 'Polar mixer')
  await studio.choose('Add a parameter', 'int')
  await page.keyboard.type('aim\n')
  await studio.choose('By y', 'aim')
  await studio.type('Name of parameter mix x', 'lean')
  await studio.button('Delete parameter mix y').click()
  await studio.button('Delete parameter aim').click()
  expect(await studio.alerts()).toEqual([expect.stringContaining('The parameter "aim" is needed at states.mix')])
  await studio.choose('Type of parameter aim', 'float')
  const { parameters, states } = await studio.exported()
  expect(parameters).toEqual({ lean: { type: 'float' }, aim: { type: 'float' } })
  expect(states.mix).toMatchObject({ type: 'polar', parameter: ['lean', 'aim'] })
})

test("a sequence's children are arranged, and it is duplicated", async () => {
  await studio.startWithSwing()
  await studio.choose('New state', 'Sequence')
  await studio.choose('Add a child', 'swing')
  await studio.type('Child 3 fade', '1f')
  await studio.button('Move child 3 up').click()
  await studio.button('Remove child 1').click()
  await studio.button('Duplicate').click()
  await page.keyboard.type('combo\n')
  const { states } = await studio.exported()
  expect(states.combo).toEqual({ type: 'sequence', children: [{ state: 'swing', fade: '1f' }, { state: 'swing' }] })
  expect(states.sequence).toEqual(states.combo)
})

test('a graph is edited by the keyboard, and each edit is undone', async () => {
  await studio.startWithSwing()
  await studio.choose('New state', 'Controller')
  await studio.choose('Add a state', 'swing')
  await studio.choose('Add a transition to', 'swing')
  const transitions = async () => (await studio.exported()).states.controller.transitions
  expect(await transitions()).toEqual([{ from: 'idle', to: 'swing', exitTime: '1x' }])
  for (const label of ['idle to swing: at 1x', 'Node swing']) {
    await studio.labelled(label).focus()
    await studio.press('Delete')
    expect(await transitions()).toEqual([])
    await studio.button('Undo').click()
    expect(await transitions()).toHaveLength(1)
  }
})
