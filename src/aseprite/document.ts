// What an Aseprite document holds, before anything is drawn.
import type { Fields } from '../sheets/fields'
import type { Rect, Size } from '../sheets/sheet'

export interface Layer {
  readonly name: string
  /** With the names of its groups: `arms/left`. */
  readonly path: string
  /** Among all layers and groups, from the back. */
  readonly index: number
  readonly parent?: Layer
  readonly isGroup: boolean
  readonly visible: boolean
  readonly background: boolean
  /** A picture to trace over, which is never exported. */
  readonly reference: boolean
  readonly blendMode: number
  readonly opacity: number
  /** The id of a tilemap layer's tileset. */
  readonly tileset?: number
}

/** Pixels in the document's colour mode, or tiles. They are inflated when first asked for. */
export interface Grid extends Size {
  data(): Uint8Array
}

/** The bits of a tile that hold its index and its flips. */
export interface TileMasks {
  readonly id: number
  readonly flipX: number
  readonly flipY: number
  readonly diagonal: number
}

/** Tiles of one size, one below the other. */
export interface Tileset extends Grid {
  readonly count: number
  readonly zeroIsEmpty: boolean
}

/** What a layer shows on a frame. The rectangle is in pixels of the canvas. */
export interface Cel extends Rect {
  readonly layer: Layer
  readonly opacity: number
  readonly zIndex: number
  /** Linked cels share this. */
  readonly content: { readonly grid: Grid; readonly tiles?: Tileset & TileMasks; userData?: string }
}

export interface Frame {
  /** Milliseconds. */
  readonly duration: number
  readonly cels: Map<Layer, Cel>
  /** Each colour is `0xaabbggrr`. */
  palette: Uint32Array
}

export interface Document extends Size {
  /** 4 for RGBA, 2 for grey, 1 for indexed colour. */
  readonly bytesPerPixel: number
  readonly transparentIndex: number
  /** Whether layers have an opacity. */
  readonly hasOpacity: boolean
  /** Whether a group is drawn by itself first, and then blended as one picture. */
  readonly composesGroups: boolean
  readonly layers: Layer[]
  readonly frames: Frame[]
  readonly tilesets: Map<number, Tileset>
  /** In the form that an export gives them. */
  readonly tags: Fields[]
  readonly slices: Fields[]
}
