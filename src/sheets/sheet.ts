import type { ClipDefinition, DirectionalDefinition, StateDefinition } from '../library/definition'

/** A point; y points down. */
export interface Point {
  x: number
  y: number
}

/** A size in pixels. */
export interface Size {
  width: number
  height: number
}

/** A rectangle by its top left corner. Pixi's `Rectangle` is one. */
export interface Rect extends Point, Size {}

/** One image of a sheet. */
export interface SheetPage {
  /** The image's path as the file gives it, with forward slashes. */
  readonly image?: string
  /** The name of the file that describes this page, if it is known. */
  readonly file?: string
  /** The image's size, if the file gives it. */
  readonly size?: Size
  /** Image pixels for each unit on screen, if the file gives it. */
  readonly scale?: number
  /** Set where `size` is only the usual one, and the cells grow with the real image, as RPG Maker's do. */
  readonly stretch?: boolean
  /** Set where the file says that the image's colours are multiplied by its alpha. */
  readonly premultiplied?: boolean
  /** The image itself, if the file holds it: RGBA with straight alpha, row by row, of `size`. */
  readonly pixels?: Uint8Array
}

/** One picture of a sheet. Lengths are in pixels of its page. */
export interface SheetFrame {
  /** As the file gives it; in a grid, the cell's number. */
  readonly name: string
  /** An index into the sheet's `pages`. */
  readonly page: number
  /** Where it lies on the page, as stored: a rotated frame's width and height are swapped. */
  readonly rect: Rect
  /** Stored a quarter turn clockwise, or the other way with `counterclockwise`. */
  readonly rotated: boolean
  /** Set on a rotated frame that is turned as libGDX turns them. */
  readonly counterclockwise?: boolean
  /** Where the stored pixels go, upright, within `size`. */
  readonly trim: Rect
  /** The size before trimming. */
  readonly size: Size
  /** The origin, as a share of `size`, if the frame has one. */
  readonly anchor?: Point
  /** Aseprite's slices on this frame, by name, within `size`. `getHitbox` reads one about the anchor. */
  readonly hitboxes?: Readonly<Record<string, Rect>>
  /** Named points within `size`, such as the pivots of Aseprite's slices. `getPoint` reads one for an entity. */
  readonly points?: Readonly<Record<string, Point>>
}

/** What every clip of a sheet has. */
export interface HasFrames {
  /** Indices into the sheet's `frames`. */
  readonly frames: readonly number[]
}

/** A clip of a sheet. It names no other state and no layer, so it fits any library, under any name. */
export type SheetClip = ClipDefinition<never, never> & HasFrames

/** A directional set of a sheet's clips. */
export type SheetSet = DirectionalDefinition<string, never>

declare const namesUnknown: unique symbol

/**
 * States whose names are known only at run time. The key exists in types alone: unlike the index signature it survives a
 * spread, so that `{ ...sheet.states, hit: { next: 'idle' } }` may name states that the compiler cannot see.
 */
export type SheetStates<State> = Readonly<Record<string, State>> & { readonly [namesUnknown]?: never }

/** A sprite sheet as plain data. */
export interface Sheet<State extends StateDefinition = SheetClip> {
  /** Its images. */
  readonly pages: readonly SheetPage[]
  /** The pictures of all pages, in the order of their files. */
  readonly frames: readonly SheetFrame[]
  /** For `defineLibrary`. A state's frames are indices into `frames`. */
  readonly states: SheetStates<State>
  /** For each skin of an Aseprite document, the index of its own picture for each frame that the states show. */
  readonly skins?: Readonly<Record<string, readonly number[]>>
  /** What was ambiguous or left out, each with its file and place. */
  readonly warnings: readonly string[]
}

/** A sheet's file: its text, its bytes, or its parsed JSON. */
export type SheetInput = string | Uint8Array | ArrayBuffer | object

/** The rate of clips that give none. */
export const DEFAULT_FPS = 10

export const SHEET_OPTIONS = ['fps', 'anchor', 'pivot', 'unevenClips'] as const

/** How to read what a file leaves open. */
export interface SheetOptions {
  /** The rate of clips whose file has no timing. Default 10. */
  readonly fps?: number
  /** The origin of frames that have none, as a share of the untrimmed size. */
  readonly anchor?: Point
  /** The Aseprite slice whose pivot is the anchor, or `false` for none. Default: the first that has one. */
  readonly pivot?: string | false
  /** Makes a clip of numbered frames even if their sizes are so far apart that they look like stills. */
  readonly unevenClips?: boolean
}

export const LAYER_OPTIONS = ['layers', 'skins', 'hitboxes', 'points'] as const

/** What to make of an Aseprite document's layers. Each name is a layer's or a group's, or a path like `'arms/left'`. */
export interface LayerOptions {
  /** The layers to draw, even if they are hidden. Default: those that are visible. */
  readonly layers?: readonly string[]
  /** Layers to draw apart from the rest, each as a skin for an outfit. */
  readonly skins?: readonly string[]
  /** Layers that are not drawn. What each has on a frame gives a hitbox by its bounds, and a point by their centre. */
  readonly hitboxes?: readonly string[]
  /** Layers that are not drawn. What each has on a frame gives a point by its centre. */
  readonly points?: readonly string[]
}
