import { AnimatedSprite, Container, type Ticker } from 'pixi.js'
import { type Art, clipOf } from '../shared/art'
import { DIRECTIONS } from '../shared/directions'
import type { Troupe, TroupeOptions } from './troupe'
import type { Perform } from './wander'

/** Each action's frames for each direction, in the form that `AnimatedSprite` takes. */
function listClips(art: Art) {
  const clips = (action: string) =>
    DIRECTIONS.map((direction) => {
      const { frames, durations, flipX } = clipOf(art, action, direction)
      return { flipX, frames: frames.map((frame, i) => ({ texture: art.textures[frame], time: durations[i] * 1000 })) }
    })
  return { idle: clips('idle'), walk: clips('walk'), slash: clips('slash') }
}

/** The same fighters with Pixi alone, for comparison: an `AnimatedSprite` each. */
export function createSpriteTroupe({ fighters, skins, scale, sortByY }: TroupeOptions): Troupe {
  const { all, position, pace, team } = fighters
  const clips = skins.map(listClips)
  const view = new Container({ sortableChildren: sortByY })
  const sprites: AnimatedSprite[] = []
  const directions = new Uint8Array(team.length)

  const perform: Perform = (eid, action, direction) => {
    const sprite = sprites[eid]
    const { frames, flipX } = clips[team[eid]][action][direction]
    directions[eid] = direction
    sprite.textures = frames
    sprite.scale.set(flipX ? -scale : scale, scale)
    sprite.loop = action !== 'slash'
    sprite.play()
  }

  for (const eid of all) {
    const sprite = (sprites[eid] = view.addChild(new AnimatedSprite(clips[0].idle[0].frames, false)))
    sprite.updateAnchor = true
    sprite.animationSpeed = pace[eid]
    sprite.onComplete = () => perform(eid, 'idle', directions[eid])
  }

  function animate(dt: number): void {
    const ticker = { deltaTime: dt * 60 } as Ticker
    for (let i = 0; i < all.length; i++) sprites[all[i]].update(ticker)
  }

  function place(): void {
    for (let i = 0; i < all.length; i++) {
      const eid = all[i]
      sprites[eid].position.set(position.x[eid], position.y[eid])
      if (sortByY) sprites[eid].zIndex = position.y[eid]
    }
  }

  // Pixi looks each destroyed child up in its parent's list, which is quadratic; these hold nothing that needs it.
  return {
    view,
    perform,
    steps: { 'sprite.update': animate, 'sprite.position': place },
    destroy: () => view.removeFromParent(),
  }
}
