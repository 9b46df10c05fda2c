import { AnimatedSprite, Rectangle, Texture, TextureSource } from 'pixi.js'
import { CLIP_NAMES, CLIPS, DT, FPS, FRAMES, isMarked } from './walkers.js'

/** The width and height of a frame. */
export const CELL = 8

/** A blank sheet of so many frames. */
export const sheetSource = ({ columns, rows }) => new TextureSource({ width: columns * CELL, height: rows * CELL })

/** A texture for each frame, from a sheet with a clip in each row. */
export function cutTextures(source = sheetSource({ columns: FRAMES, rows: CLIPS })) {
  const columns = source.width / CELL
  return Array.from({ length: columns * (source.height / CELL) }, (_, i) => {
    const frame = new Rectangle((i % columns) * CELL, Math.floor(i / columns) * CELL, CELL, CELL)
    return new Texture({ source, frame })
  })
}

/**
 * The cast as `AnimatedSprite`s that count their markers in `onFrameChange`. A plain loop updates them, which is quicker
 * than Pixi's ticker.
 */
export function animatedSprites(cast, textures = cutTextures()) {
  const clips = CLIP_NAMES.map((_, clip) => textures.slice(clip * FRAMES, (clip + 1) * FRAMES))
  const tick = { deltaTime: 1 }
  const onFrameChange = (frame) => {
    if (isMarked(frame)) side.steps++
  }

  function spawn(clip, speed, phase) {
    const sprite = new AnimatedSprite(clips[clip], false)
    sprite.animationSpeed = speed * FPS * DT
    sprite.play()
    if (phase > 0) sprite.update({ deltaTime: phase / sprite.animationSpeed })
    sprite.onFrameChange = onFrameChange
    return sprite
  }

  const sprites = Array.from({ length: cast.count }, (_, i) => spawn(cast.clip[i], cast.speed[i], cast.phase[i]))
  const side = {
    sprites,
    steps: 0,
    frame: (i) => textures.indexOf(sprites[i].texture),
    update() {
      for (let i = 0; i < sprites.length; i++) sprites[i].update(tick)
    },
  }
  return side
}
