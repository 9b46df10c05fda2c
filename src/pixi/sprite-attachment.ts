import { Point, type Sprite, Texture } from 'pixi.js'

/** One sprite on one entity. */
export interface Attachment {
  /** The entity's next sprite. */
  next: Attachment | undefined
  readonly sprite: Sprite
  /** `undefined` for a sprite that keeps its own texture. */
  readonly textures: readonly Texture[] | undefined
  /** The frame and the `Flip` bits that it shows. */
  frame: number
  flip: number
  /** The index of the layer that it follows, or −1 for the whole pose. */
  readonly layer: number
  readonly channels: boolean
  readonly updateAnchor: boolean
  /** The sprite's own anchor, while a frame's has taken its place. */
  ownAnchor: Point | undefined
  anchored: boolean
  /** What it shows at frame −1. */
  readonly ownTexture: Texture
  readonly eid: number
  /** The `detach` of the adapter that holds it. */
  readonly detach: (eid: number, sprite: Sprite) => void
}

/** Pixi keeps a `width` or `height` that was once set, and would stretch each frame to it by rewriting `scale`. */
interface Sized {
  _width?: number
  _height?: number
}

/** Shows `attachment.frame`. Returns false if there is no texture for it. */
export function showFrame(attachment: Attachment, textures: readonly Texture[]): boolean {
  const { sprite, frame } = attachment
  const texture: Texture | undefined = frame < 0 ? attachment.ownTexture : textures[frame]
  const sized = sprite as unknown as Sized
  // A size that was given before there was any texture is meant for the first frame.
  if ((sized._width || sized._height) && sprite.texture !== Texture.EMPTY) sized._width = sized._height = 0
  sprite.texture = texture ?? Texture.EMPTY

  const anchor = attachment.updateAnchor && frame >= 0 ? texture?.defaultAnchor : undefined
  if (anchor) {
    if (!attachment.anchored) sprite.anchor.copyTo((attachment.ownAnchor ??= new Point()))
    attachment.anchored = true
    sprite.anchor.copyFrom(anchor)
  } else if (attachment.anchored) restoreAnchor(attachment)
  return texture !== undefined
}

export function restoreAnchor(attachment: Attachment): void {
  if (attachment.anchored && attachment.ownAnchor) attachment.sprite.anchor.copyFrom(attachment.ownAnchor)
  attachment.anchored = false
}
