import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  currentState,
  defineLibrary,
  onEvent,
  play,
  setFacing,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'
import { getHitbox, type Rect } from 'bitecs-animation/sheets'
import { type Art, hitboxWindow } from '../shared/art'
import { touches } from '../shared/hitbox'
import type { Stick } from '../shared/keyboard'
import { createPosition, move } from '../shared/position'

/** Pixels a second. */
const SPEED = { idle: 0, walk: 44, run: 92 }
const DUMMY_PLACES = [
  [44, 0],
  [-72, -38],
  [-50, 52],
]

function defineHero(art: Art) {
  const { run, slash } = art.states
  return defineLibrary({
    name: 'hero',
    initial: 'idle',
    states: {
      ...art.states,
      run: run ?? { extends: 'walk', speed: 1.7 },
      slash: { ...slash, wrap: 'hold', next: 'idle', events: [hitboxWindow(art, 'slash')] },
    },
  })
}

function defineDummy({ states }: Art) {
  return defineLibrary({
    name: 'dummy',
    initial: 'dummy',
    states: { ...states, wobble: { ...states.wobble, wrap: 'hold', next: 'dummy', startTime: 0 } },
  })
}

/** A hero and three training dummies. `scale` is how much the hero's art is magnified. */
export function createGame(art: Art, props: Art, scale: number, onHit: (dummy: number) => void) {
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const position = createPosition()
  const facing = { x: 0, y: 1 }

  const library = defineHero(art)
  const hero = addEntity(world)
  addAnimator(world, hero, library)

  const dummyLibrary = defineDummy(props)
  const dummies = DUMMY_PLACES.map(([x, y]) => {
    const eid = addEntity(world)
    addAnimator(world, eid, dummyLibrary)
    move(position, eid, x, y)
    return eid
  })

  // A window always closes, even when the attack is cut short, so `armed` cannot stick.
  let armed = false
  const struck = new Set<number>()
  onEvent(
    world,
    ({ type }) => {
      armed = type === 'open'
      struck.clear()
    },
    { eid: hero, name: 'hitbox' },
  )

  function steer(stick: Stick, dt: number): void {
    if (currentState(world, hero) === 'slash') return
    const gait = stick.x === 0 && stick.y === 0 ? 'idle' : stick.run ? 'run' : 'walk'
    // Both calls are safe on every tick: the current state goes on, and a zero vector keeps the facing.
    play(world, hero, library.states[gait])
    setFacing(world, hero, stick.x, stick.y)
    if (gait !== 'idle') Object.assign(facing, stick)
    move(position, hero, stick.x * SPEED[gait] * dt, stick.y * SPEED[gait] * dt)
  }

  /** Where the sword is in the scene, while its window is open. */
  function hitbox(): Rect | undefined {
    if (!armed) return undefined
    const box = { x: facing.x * 16 - 11, y: facing.y * 14 - 19, width: 22, height: 22 }
    const k = getHitbox(art, Pose.frame[hero], 'hitbox', Pose.flipX[hero], Pose.flipY[hero], box) ? scale : 1
    return {
      x: position.x[hero] + box.x * k,
      y: position.y[hero] + box.y * k,
      width: box.width * k,
      height: box.height * k,
    }
  }

  function strike(box: Rect): void {
    for (const dummy of dummies) {
      if (struck.has(dummy) || !touches(box, position.x[dummy], position.y[dummy])) continue
      struck.add(dummy)
      play(world, dummy, dummyLibrary.states.wobble)
      onHit(dummy)
    }
  }

  function update(stick: Stick, dt: number): void {
    steer(stick, dt)
    updateAnimation(world, dt)
    const box = hitbox()
    if (box) strike(box)
  }

  return { world, position, hero, dummies, hitbox, update, attack: () => play(world, hero, library.states.slash) }
}
