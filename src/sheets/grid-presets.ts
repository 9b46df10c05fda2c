import type { Direction } from '../library/definition'
import { expected, readIndex } from './fields'
import type { GridLayout, GridState } from './grid-layout'
import { fileName } from './names'

export function range(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, i) => first + i)
}

function lpc(): GridLayout {
  const action = (row: number, count: number): GridState => ({ row, frames: range(count), wrap: 'hold' })
  return {
    cell: { width: 64, height: 64 },
    columns: 13,
    rows: 21,
    directions: ['up', 'left', 'down', 'right'],
    states: {
      spellcast: action(0, 7),
      thrust: action(4, 8),
      idle: { row: 8, frames: [0] },
      walk: { row: 8, frames: range(8, 1) },
      slash: action(12, 6),
      shoot: action(16, 13),
      hurt: { ...action(20, 6), directions: [] },
    },
  }
}

/** Characters of 3×4 cells, four across and two down unless the sheet holds a single one. */
function rpgMaker(layout: GridLayout, directions: Direction[], single: boolean): GridLayout {
  const character = readIndex(layout.character ?? 0, 'character')
  if (character > (single ? 0 : 7))
    expected(single ? '0, as the name starts with "$"' : '0 to 7', character, 'character')
  const first = { column: (character % 4) * 3, row: Math.floor(character / 4) * 4 }
  return {
    columns: single ? 3 : 12,
    rows: single ? 4 : 8,
    directions,
    states: { idle: { ...first, frames: [1] }, walk: { ...first, frames: [0, 1, 2, 1] } },
  }
}

/** What a layout's preset sets. RPG Maker MV and MZ have no fixed cell: they divide the image. */
export function presetOf(layout: GridLayout): GridLayout {
  switch (layout.preset) {
    case undefined:
      return {}
    case 'lpc':
      return lpc()
    case 'rpgMaker2000':
      return { ...rpgMaker(layout, ['up', 'right', 'down', 'left'], false), cell: { width: 24, height: 32 } }
    case 'rpgMakerMV':
    case 'rpgMakerMZ': {
      // "!" is another of RPG Maker's marks, and may come first.
      const name = fileName(String(layout.image).replaceAll('\\', '/'))
      return rpgMaker(layout, ['down', 'left', 'right', 'up'], /^(!|%21)?(\$|%24)/.test(name))
    }
    default:
      return expected('"lpc", "rpgMakerMV", "rpgMakerMZ" or "rpgMaker2000"', layout.preset, 'preset')
  }
}
