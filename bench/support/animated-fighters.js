// The fighter as an `AnimatedSprite`.
import { AnimatedSprite } from 'pixi.js'
import { ATTACK, DIRECTIONS, EIGHTH, firstFrame, FOOTSTEPS, HIT, IDLE, LENGTHS, RATES, WALK } from './fighters.js'
import { DT } from './walkers.js'

/** A direction stays until the facing is this far from it, in eighths of a turn: to its border, and 5 degrees more. */
const REACH = 0.5 + 5 / 45
const [LEFT_FOOT, RIGHT_FOOT] = FOOTSTEPS

/** What `AnimatedSprite.update` takes for one update at 60 Hz. */
export const TICK = { deltaTime: 1 }

class Fighter extends AnimatedSprite {
  constructor(clips, counts, state, direction, speed, phase) {
    super(clips[state][direction], false)
    this.clips = clips
    this.counts = counts
    this.state = state
    this.direction = direction
    this.speed = speed
    this.hitting = false
    this.start(state)
    this.update({ deltaTime: phase / this.animationSpeed })
    this.onFrameChange = onFrameChange
    this.onComplete = onComplete
  }

  start(state) {
    if (this.hitting) this.closeHit()
    this.state = state
    this.textures = this.clips[state][this.direction]
    this.loop = state !== ATTACK
    this.animationSpeed = this.speed * RATES[state] * DT
    this.play()
  }

  /** Faces along a vector, and plays a state unless it is playing. */
  act(x, y, state) {
    const heading = Math.atan2(y, x) / EIGHTH
    const apart = Math.abs((heading < 0 ? heading + 8 : heading) - this.direction)
    const turns = apart > REACH && apart < 8 - REACH
    if (turns) this.direction = Math.round(heading) & 7
    if (state !== this.state) this.start(state)
    else if (turns) this.turn()
  }

  /** Keeps the phase and repeats no event. New textures rewind the clock, and only its private field has the fraction. */
  turn() {
    const { currentFrame, _currentTime } = this
    this.onFrameChange = null
    this.textures = this.clips[this.state][this.direction]
    this.gotoAndPlay(currentFrame)
    this._currentTime = _currentTime
    this.onFrameChange = onFrameChange
  }

  closeHit() {
    this.hitting = false
    this.counts.closed++
  }
}

function onFrameChange(frame) {
  if (this.state === WALK) {
    if (frame === LEFT_FOOT || frame === RIGHT_FOOT) this.counts.steps++
  } else if (this.state === ATTACK) {
    if (frame === HIT.until) this.closeHit()
    else if (frame === HIT.at) {
      this.hitting = true
      this.counts.opened++
    }
  }
}

function onComplete() {
  this.start(IDLE)
}

/**
 * The cast as `AnimatedSprite`s, which a plain loop updates. A scene adds to `commands` what its game does before that. One
 * that has work for every fighter replaces `update`, so as to visit each sprite only once.
 */
export function animatedFighters(cast, textures) {
  const clips = LENGTHS.map((length, state) =>
    DIRECTIONS.map((_, direction) => textures.slice(firstFrame(state, direction)).slice(0, length)),
  )
  const counts = { steps: 0, opened: 0, closed: 0 }
  const sprites = Array.from(
    cast.speed,
    (speed, i) => new Fighter(clips, counts, cast.state, cast.direction[i], speed, cast.phase[i]),
  )
  const commands = []
  function command() {
    for (let i = 0; i < commands.length; i++) commands[i]()
  }
  return {
    sprites,
    counts,
    commands,
    command,
    frame: (i) => textures.indexOf(sprites[i].texture),
    update() {
      command()
      for (let i = 0; i < sprites.length; i++) sprites[i].update(TICK)
    },
  }
}
