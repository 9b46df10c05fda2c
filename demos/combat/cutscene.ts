import { forceEnter, play, setFacing, waitFor } from 'bitecs-animation'
import type { Arena } from './arena'
import { addGoblin } from './goblins'

/** Pixels a second, and pixels from one footstep to the next. */
const GAITS = { walk: { speed: 44, stride: 14 }, run: { speed: 100, stride: 24 } }

/** The opening. Aborting `signal` skips to its end, with everyone in place. */
export async function playOpening(arena: Arena, signal: AbortSignal): Promise<void> {
  const { world, knight, position, velocity, presenter } = arena
  const chief = addGoblin(arena, 1000, 0)
  const marks = new Map([
    [knight, [-45, 0]],
    [chief, [35, 0]],
    [addGoblin(arena, 1000, 0), [85, -42]],
    [addGoblin(arena, 1000, 0), [100, 46]],
  ])
  const band = [...arena.goblins]

  function stand(eid: number): void {
    const [x, y] = marks.get(eid) ?? []
    position.x[eid] = x
    position.y[eid] = y
    velocity.x[eid] = 0
    setFacing(world, eid, -x, 0)
    play(world, eid, 'idle')
  }

  /** Comes in from the side, and stops on the mark after so many footsteps. */
  async function arrive(eid: number, gait: keyof typeof GAITS, steps: number): Promise<void> {
    const { speed, stride } = GAITS[gait]
    stand(eid)
    const side = Math.sign(position.x[eid])
    position.x[eid] += side * stride * steps
    velocity.x[eid] = -side * speed
    play(world, eid, gait)
    for (let step = 0; step <= steps; step++) await waitFor(world, eid, { event: 'step', signal })
    stand(eid)
  }

  forceEnter(world, knight, 'cutscene')
  try {
    presenter.say('A quiet patrol.')
    await arrive(knight, 'walk', 6)

    presenter.say('Too quiet.')
    await Promise.all(band.map((eid) => arrive(eid, 'run', 6)))

    play(world, chief, 'smash')
    await waitFor(world, chief, { event: 'quake', signal })
    presenter.say('“This is our meadow!”')
    await waitFor(world, chief, { signal })
    play(world, chief, 'idle')
    await waitFor(world, chief, { time: 0.8, signal })

    presenter.say('“Then come and keep it.”')
    for (const flourish of ['slash', 'backhand']) {
      play(world, knight, flourish)
      await waitFor(world, knight, { signal })
    }
  } catch (error) {
    if (!signal.aborted) throw error
  }

  presenter.say('')
  for (const eid of marks.keys()) stand(eid)
  for (const eid of band) play(world, eid, 'brain')
  forceEnter(world, knight)
}
