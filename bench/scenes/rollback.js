// 10,000 walkers, some of them mid-fade. The rollback ring and the portable save are each held against one
// `Uint8Array.set` of as many bytes as they copy or produce; for the ring, into or out of as many buffers as it has ticks.
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { agree, race } from '../support/race.js'
import { costs } from '../support/table.js'
import { castWalkers, CLIPS, ourWalkers } from '../support/walkers.js'

const COUNT = 10_000
const TICKS = 8

export async function node() {
  const core = await load()
  const { world, eids, states, frame, update } = ourWalkers(core, castWalkers(COUNT))
  for (let i = 0; i < 200; i++) update()
  for (let i = 0; i < COUNT; i += 10) core.play(world, eids[i], states[i % CLIPS], { fade: 1 })
  update()

  const ring = core.createRollback(world, { ticks: TICKS })
  const bytes = core.saveAnimation(world)
  const framesLater = () => {
    for (let i = 0; i < 30; i++) update()
    return Int32Array.from(eids, (_, i) => frame(i))
  }
  ring.save(0)
  const expected = framesLater()
  for (const goBack of [() => ring.restore(0), () => core.restoreAnimation(world, bytes)]) {
    goBack()
    const actual = framesLater()
    agree('the replayed frame of walker', COUNT, (i) => actual[i], (i) => expected[i]) // prettier-ignore
  }
  ring.restore(0)

  let tick = 0
  let turn = 0
  const save = () => ring.save(++tick)
  const restore = () => ring.restore(tick - (turn++ % TICKS))
  for (let i = 0; i < TICKS; i++) save()
  const [live, ...kept] = Array.from({ length: TICKS + 1 }, () => new Uint8Array(ring.bytesPerTick).fill(1))
  const time = race({
    save,
    copyOut: () => kept[turn++ % TICKS].set(live),
    restore,
    copyIn: () => live.set(kept[turn++ % TICKS]),
  })
  const against = `a copy of ${Math.round(live.length / 1000)} kB`
  const rows = [
    costs({
      scene: 'rollback: save',
      ours: time.save,
      against,
      theirs: time.copyOut,
      target: 5,
      garbage: garbage(save),
    }),
    costs({
      scene: 'rollback: restore',
      ours: time.restore,
      against,
      theirs: time.copyIn,
      target: 5,
      garbage: garbage(restore),
    }),
  ]

  const target = new Uint8Array(bytes.length)
  const portable = race(
    {
      saveAnimation: () => core.saveAnimation(world),
      restoreAnimation: () => core.restoreAnimation(world, bytes),
      copy: () => target.set(bytes),
    },
    { rounds: 9, updates: 2, warmUp: 3 },
  )
  for (const scene of ['saveAnimation', 'restoreAnimation']) {
    const against = `a copy of ${Math.round(bytes.length / 1000)} kB`
    rows.push(costs({ scene, ours: portable[scene], against, theirs: portable.copy }))
  }
  return rows
}
