import { DIRECTIONS } from '../../components/library'
import { show, suggest } from '../../components/suggest'
import type { ClipDefinition, Direction } from '../library/definition'
import { checkInside } from './atlas'
import { directionalSet } from './directional-set'
import {
  expected,
  optional,
  readIndex,
  readLength,
  readList,
  readObject,
  readPath,
  readPoint,
  readPositive,
} from './fields'
import type { GridLayout, GridState } from './grid-layout'
import { presetOf, range } from './grid-presets'
import { checkLimit, fail, inFile } from './problems'
import { DEFAULT_FPS, type HasFrames, type Sheet, type SheetFrame, type SheetSet, type Size } from './sheet'

type State = (ClipDefinition<string, never> & HasFrames) | SheetSet

const FIELDS = 'image preset character cell columns rows size margin spacing anchor fps directions directionsIn states'
const USUAL_RPG_MAKER_CELL = { width: 48, height: 48 }

function readExtent(value: unknown, path: string): Size {
  const { width, height } = readObject(value, path)
  return { width: readPositive(width, `${path}.width`), height: readPositive(height, `${path}.height`) }
}

/** Works out the cell and the count along each axis from whichever two of cell, count and image size are given. */
function measure(layout: GridLayout) {
  const margin = readLength(layout.margin ?? 0, 'margin')
  const spacing = readLength(layout.spacing ?? 0, 'spacing')
  const cell = optional(readExtent, layout.cell, 'cell')
  const size = optional(readExtent, layout.size, 'size')
  const axis = (side: keyof Size, field: 'columns' | 'rows') => {
    const fitting = cell && size && Math.floor((size[side] - margin + spacing) / (cell[side] + spacing))
    const count = readIndex(layout[field] ?? fitting, field)
    if (!count) expected('at least 1', count, field)
    if (cell) return [cell[side], count]
    if (!size) expected("the size of a cell, or the image's as `size`", undefined, 'cell')
    const length = (size[side] - 2 * margin + spacing) / count - spacing
    if (length < 1 || length % 1) fail(field, `a ${side} of ${size[side]} does not divide into ${count} whole cells`)
    return [length, count]
  }
  const [width, columns] = axis('width', 'columns')
  const [height, rows] = axis('height', 'rows')
  checkLimit('', 'frames', columns * rows)
  return { margin, spacing, size, width, height, columns, rows }
}

type Grid = ReturnType<typeof measure>

function cutFrames({ margin, spacing, size, width, height, columns, rows }: Grid, layout: GridLayout): SheetFrame[] {
  const anchor = optional(readPoint, layout.anchor, 'anchor')
  return range(columns * rows).map((i) => {
    const x = margin + (i % columns) * (width + spacing)
    const y = margin + Math.floor(i / columns) * (height + spacing)
    const frame = {
      name: String(i),
      page: 0,
      rect: { x, y, width, height },
      rotated: false,
      trim: { x: 0, y: 0, width, height },
      size: { width, height },
      ...(anchor && { anchor }),
    }
    checkInside(frame, size)
    return frame
  })
}

function readDirections(value: unknown, path: string): Direction[] {
  const directions = readList(value, path, (item, place) =>
    DIRECTIONS.includes(item as Direction)
      ? (item as Direction)
      : fail(place, `no direction ${show(item)}${suggest(String(item), DIRECTIONS)}`),
  )
  if (new Set(directions).size < directions.length) fail(path, 'a direction is given twice')
  return directions
}

/** One clip, or a clip for each direction and the set of them. */
function makeStates(name: string, state: GridState, layout: GridLayout, { columns, rows }: Grid): [string, State][] {
  const path = `states.${name}`
  readObject(state, path)
  const { frames, row = 0, column = 0, directions: own, ...fields } = state
  const directions = readDirections(own ?? layout.directions, own ? `${path}.directions` : 'directions')
  const steps = readList(frames, `${path}.frames`, readIndex)
  if (!steps.length) expected('at least one frame', frames, `${path}.frames`)
  const first = [readIndex(row, `${path}.row`), readIndex(column, `${path}.column`)]
  const downwards = layout.directionsIn === 'columns'
  const [line, start] = downwards ? first.reverse() : first
  const [lines, length] = downwards ? [columns, rows] : [rows, columns]

  const cells = (turn: number) =>
    steps.map((step) => {
      // A clip without directions may run on into the next line; with them, that line is another direction's.
      const over = directions.length ? 0 : Math.floor((start + step) / length)
      const across = line + turn + over
      const along = start + step - over * length
      const [x, y] = downwards ? [across, along] : [along, across]
      if (across >= lines || along >= length) {
        fail(path, `column ${x}, row ${y} lies outside the grid of ${columns} columns and ${rows} rows`)
      }
      return y * columns + x
    })

  const timed = fields.durations ? fields : { fps: readPositive(layout.fps ?? DEFAULT_FPS, 'fps'), ...fields }
  if (!directions.length) return [[name, { frames: cells(0), ...timed }]]
  // What concerns the frames goes to each clip; how the state starts and hands over goes to the set.
  const ofClip = ([key]: [string, unknown]) => /^(fps|durations|curves|wrap|repeat|events|eventsWhileFading)$/.test(key)
  const clip = Object.fromEntries(Object.entries(timed).filter(ofClip))
  const settings = Object.fromEntries(Object.entries(timed).filter((field) => !ofClip(field)))
  const children = new Map(directions.map((direction) => [direction, `${name}-${direction}`]))
  return [
    [name, { ...directionalSet(children), ...settings }],
    ...Array.from(children.values(), (child, turn): [string, State] => [child, { frames: cells(turn), ...clip }]),
  ]
}

function buildGrid(given: GridLayout): Sheet<State> {
  const known = FIELDS.split(' ')
  const fields = Object.entries(readObject(given, '')).filter(([, value]) => value !== undefined)
  for (const [key] of fields) if (!known.includes(key)) fail(key, `unknown field${suggest(key, known)}`)
  const preset = presetOf(given)
  const layout: GridLayout = { ...preset, ...Object.fromEntries(fields) }
  if (!['rows', 'columns', undefined].includes(layout.directionsIn)) {
    expected('"rows" or "columns"', layout.directionsIn, 'directionsIn')
  }
  const stretch = layout.preset && !layout.cell && !layout.size
  const grid = measure(stretch ? { ...layout, cell: USUAL_RPG_MAKER_CELL } : layout)
  const frames = cutFrames(grid, layout)

  const along = layout.directionsIn === 'columns' ? grid.rows : grid.columns
  const whole = { default: { frames: range(layout.directions?.length ? along : frames.length) } }
  const wanted = layout.states ? { ...preset.states, ...readObject(layout.states, 'states') } : whole
  const states = new Map<string, State>()
  for (const [name, state] of Object.entries(wanted)) {
    for (const [each, made] of makeStates(name, state as GridState, layout, grid)) {
      if (states.has(each)) fail(`states.${name}`, `the name ${show(each)} is used twice`)
      checkLimit('states', 'states', states.set(each, made).size)
    }
  }

  const image = optional(readPath, layout.image, 'image')
  const size = stretch ? { width: grid.columns * grid.width, height: grid.rows * grid.height } : grid.size
  const page = { ...(image && { image }), ...(size && { size }), ...(stretch && { stretch }) }
  return { pages: [page], frames, states: Object.fromEntries(states), warnings: [] }
}

/**
 * Describes an image of equal cells as a sheet, for `loadSheet` and `defineLibrary`. Every cell is a frame, numbered
 * along the rows. With `directions`, the state `walk` is a directional set of the clips `walk-down`, `walk-up` and so on.
 *
 * @example
 * gridSheet({ image: 'hero.png', preset: 'lpc' })
 * gridSheet({ image: 'bat.png', cell: { width: 16, height: 16 }, columns: 4, rows: 1, states: { fly: { frames: [0, 1, 2, 3] } } })
 */
export function gridSheet(layout: GridLayout): Sheet<(ClipDefinition<string, never> & HasFrames) | SheetSet> {
  const image = layout?.image
  return inFile(typeof image === 'string' ? image.slice(0, 200) : undefined, () => buildGrid(layout))
}
