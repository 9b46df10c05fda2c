import { Head, type Lines, type LineTable } from '../../components/curves'
import type { CompiledLibrary } from '../../components/library'

/** Every segment of the table has every channel, and every pair of channels takes a pass, so it suits only a few. */
const MOST_CHANNELS = 6
/** A much larger table would not stay in the cache. */
const MOST_NUMBERS = 2 ** 17

/** The table of a library that has one plain layer, a few channels and not too many keys. */
export function compileLineTable({ channels, layers, nodes }: CompiledLibrary): LineTable | undefined {
  const lined = channels.filter(({ color }) => !color)
  const lanes = lined.map(({ lane }) => lane)
  const plain = layers.length === 1 && !layers[0].additive && !layers[0].mask
  if (!plain || lanes.length === 0 || lanes.length > MOST_CHANNELS) return undefined

  const headSize = Head.Covers + lanes.length
  const segmentSize = 2 + 2 * lanes.length
  const numbers = Array<number>(nodes.length * headSize).fill(0)
  const grid: number[] = []
  const firstCells = new Map<Lines, number>()
  for (const { index, lines, bent, track } of nodes) {
    const head = index * headSize
    const straight = bent.length === 0 && (!lines || lines.lanes.every((lane) => lanes.includes(lane)))
    numbers[head + Head.Length] = !straight ? NaN : lines ? track.length : -1
    if (!lines || !straight) continue

    const columns = lanes.map((lane) => lines.lanes.indexOf(lane))
    if (!firstCells.has(lines)) {
      const { segments } = lines
      const size = 2 + 2 * lines.lanes.length
      if (numbers.length + (segments.length / size) * segmentSize > MOST_NUMBERS) return undefined
      firstCells.set(lines, grid.length)
      for (const at of lines.grid) grid.push(numbers.length + (at / size) * segmentSize)
      for (let at = 0; at < segments.length; at += size) {
        numbers.push(segments[at], segments[at + 1])
        for (const column of columns) {
          numbers.push(...(column < 0 ? [0, 0] : segments.subarray(at + 2 + 2 * column, at + 4 + 2 * column)))
        }
      }
    }
    numbers[head + Head.CellsPerSecond] = lines.cellsPerSecond
    numbers[head + Head.FirstCell] = firstCells.get(lines) ?? 0
    columns.forEach((column, i) => (numbers[head + Head.Covers + i] = column < 0 ? 0 : 1))
  }
  const resting = Float64Array.from(lined, ({ initial }) => initial)
  return { numbers: Float64Array.from(numbers), grid: Int32Array.from(grid), headSize, segmentSize, resting }
}
