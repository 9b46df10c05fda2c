import { bgr2rgb, Container, Particle, ParticleContainer, type Renderer, Sprite, Texture } from 'pixi.js'
import type { Frames } from './frames'
import { readRow, Row, type Rows } from './rows'

/** Draws a crowd with Pixi's own objects, for a renderer other than WebGL 2. They are pooled, and belong to no entity. */
export class Fallback {
  readonly view = new Container({ label: 'crowd fallback', interactiveChildren: false })
  readonly particles = new ParticleContainer({
    dynamicProperties: { vertex: true, position: true, rotation: true, uvs: true, color: true },
  })
  readonly spareParticles: Particle[] = []
  readonly sprites = new Container<Sprite>()
  /** The `Rows.version` that they show. */
  version = -1

  constructor() {
    this.view.measurable = false
    this.view.addChild(this.particles, this.sprites)
  }
}

const row = /* @__PURE__ */ new Row()

function showParticles({ particles, spareParticles }: Fallback, rows: Rows, frames: Frames): void {
  const list = particles.particleChildren as Particle[]
  const before = list.length
  let count = 0
  for (let i = 0; i < rows.count; i++) {
    const texture = readRow(rows, i, row) ? frames.textures[row.frame] : Texture.EMPTY
    if (texture === Texture.EMPTY) continue
    const anchor = texture.defaultAnchor ?? frames.anchor
    const particle = (list[count++] ??= spareParticles.pop() ?? new Particle(texture))
    particle.texture = particles.texture = texture
    particle.anchorX = anchor.x
    particle.anchorY = anchor.y
    particle.x = row.x
    particle.y = row.y
    particle.rotation = row.rotation
    particle.scaleX = row.scaleX
    particle.scaleY = row.scaleY
    // The `tint` setter of earlier Pixi versions swaps red and blue.
    particle.color = bgr2rgb(row.tint) | ((Math.min(Math.max(row.alpha, 0), 1) * 255) << 24)
  }
  while (list.length > count) spareParticles.push(list.pop() as Particle)
  if (count !== before) particles.update()
}

function showSprites({ sprites }: Fallback, rows: Rows, frames: Frames, roundPixels: boolean): void {
  const list = sprites.children
  let count = 0
  for (let i = 0; i < rows.count; i++) {
    const texture = readRow(rows, i, row) ? frames.textures[row.frame] : Texture.EMPTY
    if (texture === Texture.EMPTY || !texture.source || texture.source.destroyed) continue
    const sprite = count < list.length ? list[count] : sprites.addChild(new Sprite({ roundPixels }))
    count++
    sprite.visible = true
    sprite.texture = texture
    sprite.anchor.copyFrom(texture.defaultAnchor ?? frames.anchor)
    sprite.position.set(row.x, row.y)
    sprite.rotation = row.rotation
    sprite.scale.set(row.scaleX, row.scaleY)
    sprite.tint = row.tint
    sprite.alpha = row.alpha
    if (sprite.roundPixels === roundPixels) continue
    // Pixi reads this once for each sprite that it draws.
    sprite.roundPixels = roundPixels
    sprite.unload?.()
  }
  for (let i = count; i < list.length; i++) list[i].visible = false
}

/**
 * A `ParticleContainer` draws from one page only, and on a 2D canvas it gets trimmed, rotated and tinted frames wrong.
 * Sprites take over in those two cases.
 */
export function showFallback(
  fallback: Fallback,
  renderer: Renderer,
  rows: Rows,
  frames: Frames,
  roundPixels: boolean,
): void {
  const asParticles = frames.pages.length === 1 && !frames.pages[0].destroyed && renderer.name !== 'canvas'
  if (fallback.version === rows.version && fallback.particles.visible === asParticles) return
  fallback.version = rows.version
  fallback.particles.visible = asParticles
  fallback.particles.roundPixels = roundPixels
  fallback.sprites.visible = !asParticles
  if (asParticles) showParticles(fallback, rows, frames)
  else showSprites(fallback, rows, frames, roundPixels)
}
