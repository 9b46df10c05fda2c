import { addComponent, addEntity, createWorld, removeEntity, set } from 'bitecs'
import { freeze, onEnd, onEvent, play, setFacing, setupAnimation, updateAnimation } from 'bitecs-animation'
import type { Library } from 'bitecs-animation'
import { getBox, getPoint, type Sheet } from 'bitecs-animation/sheets'
import { createPosition } from '../shared/position'
import { createHero } from './hero'
import { EDGE, GROUND, LEDGES, type Body } from './level'
import { defineHero, defineProps } from './libraries'

const HIT_STOP = 0.09
const BOLT_SPEED = 240
/** Half the width of a dummy, and its height. */
const DUMMY = { reach: 8, height: 30 }

export function createGame(knight: Sheet, props: Sheet) {
  const world = createWorld()
  const { Animator, Pose } = setupAnimation(world)
  const position = createPosition()
  const propLibrary = defineProps(props)

  function spawn(library: Library, state: string, x: number, y: number): number {
    const eid = addEntity(world)
    position.x[eid] = x
    position.y[eid] = y
    addComponent(world, eid, set(Animator, { library }))
    play(world, eid, state)
    return eid
  }

  function burst(state: 'spark' | 'dust', x: number, y: number): void {
    const eid = spawn(propLibrary, state, x, y)
    onEnd(world, eid, () => removeEntity(world, eid))
  }

  const body: Body = { x: -40, y: GROUND, vx: 0, vy: 0, grounded: true }
  const dummies = [spawn(propLibrary, 'dummy', 28, GROUND), spawn(propLibrary, 'dummy', 100, LEDGES[2].top)]
  const hero = spawn(defineHero(knight), 'idle', body.x, body.y)
  const controls = createHero(world, hero, body)
  const side = () => (Pose.flipX[hero] ? -1 : 1)
  const score = { hits: 0 }

  function dummyIn(x: number, y: number, width = 0, height = 0): number | undefined {
    return dummies.find((eid) => {
      const [dx, dy] = [position.x[eid] - x, position.y[eid] - y]
      return dx > -DUMMY.reach && dx < width + DUMMY.reach && dy > 0 && dy < height + DUMMY.height
    })
  }

  function hit(dummy: number, direction: number): void {
    score.hits++
    setFacing(world, dummy, direction, 0)
    play(world, dummy, 'wobble', { startTime: 0 })
    burst('spark', position.x[dummy] - direction * 6, position.y[dummy] - 16)
  }

  // The sheet marks the first frame of each cut with `whoosh`, and gives that frame a hitbox.
  const box = { x: 0, y: 0, width: 0, height: 0 }
  function strike(): void {
    const dummy =
      getBox(world, hero, knight, 'hitbox', box) && dummyIn(body.x + box.x, body.y + box.y, box.width, box.height)
    if (!dummy) return
    hit(dummy, side())
    freeze(world, hero, HIT_STOP)
    freeze(world, dummy, HIT_STOP)
  }
  onEvent(world, strike, { eid: hero, name: 'whoosh' })

  /** Each bolt's direction. */
  const bolts = new Map<number, number>()
  const muzzle = { x: 0, y: 0 }
  function fire(): void {
    if (!getPoint(world, hero, knight, 'muzzle', muzzle)) return
    bolts.set(spawn(propLibrary, 'bolt', body.x + muzzle.x, body.y + muzzle.y), side())
  }
  onEvent(world, fire, { eid: hero, name: 'fire' })

  const kickDust = () => burst('dust', body.x, body.y)
  onEvent(world, kickDust, { eid: hero, name: 'step' })
  onEvent(world, kickDust, { eid: hero, type: 'start', state: 'land' })

  function moveBolt(direction: number, eid: number, dt: number): void {
    const from = position.x[eid]
    const x = (position.x[eid] += direction * BOLT_SPEED * dt)
    const dummy = dummyIn(Math.min(from, x), position.y[eid], Math.abs(x - from))
    if (dummy) hit(dummy, direction)
    if (!dummy && Math.abs(x) < 2 * EDGE) return
    bolts.delete(eid)
    removeEntity(world, eid)
  }

  function update(steer: number, dt: number): void {
    controls.update(steer, dt)
    position.x[hero] = body.x
    position.y[hero] = body.y
    for (const [eid, direction] of bolts) moveBolt(direction, eid, dt)
    updateAnimation(world, dt)
  }

  return { world, position, hero, score, ask: controls.ask, update }
}
