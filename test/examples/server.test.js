import { query } from 'bitecs'
import { expect, test, vi } from 'vitest'
import { watch } from '../../examples/server/client.js'
import { startServer } from '../../examples/server/server.js'

const poseOf = (Pose, eid) => Object.values(Pose).map((column) => column[eid])

test("a client that joins late has the server's poses after every tick, as entities come and go", async () => {
  const server = await startServer()
  for (let i = 0; i < 13; i++) server.tick(1 / 20)
  const seen = new Set()
  let ticks = 0
  for await (const { world, Pose, ids } of watch(server.port)) {
    const eids = Array.from(query(server.world, [server.Pose]))
    expect(query(world, [Pose]).length).toBe(eids.length)
    expect(eids.map((eid) => poseOf(Pose, ids.get(eid)))).toEqual(eids.map((eid) => poseOf(server.Pose, eid)))
    for (const eid of ids.values()) seen.add(`${Pose.frame[eid]}${Pose.flipX[eid] ? ' flipped' : ''}`)
    if (ticks++ === 60) break
    server.tick(1 / 20)
  }
  await server.close()
  expect([...seen].sort().join()).toBe('0,0 flipped,1,1 flipped,2,2 flipped,3,3 flipped,4,5')
})

test('the server example runs to its end', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  await import('../../examples/server/main.js')
  const lines = log.mock.calls.flat()
  log.mockRestore()
  expect(lines.length).toBe(31)
  expect(lines[12]).toBe('tick 12: frame 2 > y -8.0 | frame 2 < y -8.0')
})
