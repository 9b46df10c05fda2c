import type { ClipDefinition, Direction } from '../library/definition'
import type { Point, Size } from './sheet'

/** A state of a grid: a clip whose `frames` count cells from its first cell. It takes a clip's other fields too, but for `layer`. */
export interface GridState extends Omit<ClipDefinition<string, never>, 'frames' | 'type' | 'extends'> {
  /** Steps from the first cell: along its row, or down its column if directions are `'columns'`. They run on into the next. */
  readonly frames: readonly number[]
  /** The row of its first cell. Default 0. */
  readonly row?: number
  /** The column of its first cell. Default 0. */
  readonly column?: number
  /** Replaces the grid's directions. An empty list makes a plain clip. */
  readonly directions?: readonly Direction[]
}

/** An image of equal cells, and the states on it. */
export interface GridLayout {
  /** The image's URL, for `loadSheet`. */
  readonly image?: string
  /** A well-known layout. The other fields replace what it sets, and `states` adds to it. */
  readonly preset?: 'lpc' | 'rpgMakerMV' | 'rpgMakerMZ' | 'rpgMaker2000'
  /** Which of an RPG Maker sheet's eight characters, from 0, along the rows. Default 0. */
  readonly character?: number
  /** The size of a cell, in pixels. */
  readonly cell?: Size
  /** How many cells lie across the image. */
  readonly columns?: number
  /** How many cells lie down the image. */
  readonly rows?: number
  /** The image's size. It gives `cell` from `columns` and `rows`, or those from `cell`. */
  readonly size?: Size
  /** Pixels before the first row and column. Default 0. */
  readonly margin?: number
  /** Pixels between cells. Default 0. */
  readonly spacing?: number
  /** The origin of every frame, as a share of the cell. */
  readonly anchor?: Point
  /** The rate of states that give none. Default 10. */
  readonly fps?: number
  /** The direction of each row or column, from a state's first. A missing side mirrors the other. */
  readonly directions?: readonly Direction[]
  /** Whether each direction has a row (the default) or a column. */
  readonly directionsIn?: 'rows' | 'columns'
  /** Default: one state, `default`, of all the cells. */
  readonly states?: Readonly<Record<string, GridState>>
}
