import { AnimatedSprite, Container, Sprite, type Ticker } from 'pixi.js'
import { type Art, clipOf } from '../shared/art'
import { DIRECTIONS } from '../shared/directions'
import type { Action } from './horde'
import type { Troupe, TroupeOptions } from './troupe'

/** In seconds. */
const FLASH = 0.15

/** Each action's frames for each direction, in the form that `AnimatedSprite` takes. */
function listClips(art: Art) {
  const clips = (action: string) =>
    DIRECTIONS.map((direction) => {
      const { frames, durations, flipX } = clipOf(art, action, direction)
      return { flipX, frames: frames.map((frame, i) => ({ texture: art.textures[frame], time: durations[i] * 1000 })) }
    })
  return {
    idle: clips('idle'),
    walk: clips('walk'),
    slash: clips('slash'),
    fall: clips(art.states.fall ? 'fall' : 'idle'),
  }
}

class Figure extends AnimatedSprite {
  action: Action = 'idle'
  direction = -1

  constructor(
    readonly eid: number,
    private readonly clips: ReturnType<typeof listClips>,
    private readonly size: number,
  ) {
    super(clips.idle[0].frames, false)
    this.updateAnchor = true
    this.onComplete = () => this.action === 'slash' && this.perform('idle', this.direction)
  }

  perform(action: Action, direction: number): void {
    if (action === this.action && direction === this.direction) return
    const { frames, flipX } = this.clips[action][direction]
    this.action = action
    this.direction = direction
    this.textures = frames
    this.scale.set(flipX ? -this.size : this.size, this.size)
    this.loop = action === 'idle' || action === 'walk'
    this.play()
  }
}

/** The same game with Pixi alone, for comparison: an `AnimatedSprite` each. A tint cannot whiten, so a hit reddens. */
export function createSpriteTroupe({ horde, enemy, hero, tree, bar, scale, sortByY }: TroupeOptions): Troupe {
  const { position, pace, depth } = horde
  const view = new Container({ sortableChildren: sortByY })
  const clips = listClips(enemy)
  const enemies = horde.enemies.map((eid) =>
    Object.assign(new Figure(eid, clips, scale), { animationSpeed: pace[eid] }),
  )
  const parts = hero.map((art) => new Figure(horde.hero, listClips(art), scale))
  const figures = [...enemies, ...parts]
  const byId = new Map(enemies.map((figure) => [figure.eid, figure]))
  const figuresOf = (eid: number) => (eid === horde.hero ? parts : [byId.get(eid) as Figure])
  /** Seconds left, by figure. */
  const flashes = new Map<Figure, number>()
  for (const figure of figures) view.addChild(figure)
  for (const eid of horde.trees) {
    view.addChild(
      new Sprite({ texture: tree, x: position.x[eid], y: position.y[eid], zIndex: sortByY ? position.y[eid] : 0 }),
    )
  }
  view.addChild(bar).zIndex = sortByY ? Infinity : 0

  function animate(dt: number): void {
    const ticker = { deltaTime: dt * 60 } as Ticker
    for (let i = 0; i < figures.length; i++) figures[i].update(ticker)
    for (const [figure, left] of flashes) {
      figure.tint = left > 0 ? 0xff5050 : 0xffffff
      if (left > 0) flashes.set(figure, left - dt)
      else flashes.delete(figure)
    }
  }

  function place(): void {
    for (let i = 0; i < figures.length; i++) {
      const { eid } = figures[i]
      figures[i].position.set(position.x[eid], position.y[eid])
      if (sortByY) figures[i].zIndex = depth[eid] * 1e6 + position.y[eid]
    }
    bar.position.set(position.x[horde.bar], position.y[horde.bar])
  }

  function covers(figure: Container, x: number, y: number): boolean {
    if (!(figure instanceof Figure)) return false
    const [across, down] = [(x - figure.x) / figure.scale.x, (y - figure.y) / figure.scale.y]
    const { minX, maxX, minY, maxY } = figure.visualBounds
    return across >= minX && across < maxX && down >= minY && down < maxY
  }

  return {
    view,
    perform(eid, action, direction) {
      if (eid !== horde.hero) byId.get(eid)?.perform(action, direction)
      else for (const part of parts) if (part.action !== 'slash') part.perform(action, direction)
    },
    flash: (eid) => figuresOf(eid).forEach((figure) => flashes.set(figure, FLASH)),
    steps: { 'sprite.update': animate, 'sprite.position': place },
    pick: (x, y) => (view.children.findLast((child) => covers(child, x, y)) as Figure | undefined)?.eid,
    // Pixi looks each destroyed child up in its parent's list, which is quadratic; these hold nothing that needs it.
    destroy: () => view.removeFromParent(),
  }
}
