import { show } from '../../components/suggest'
import { checkLimit, fail } from './problems'
import type { Point, Rect, Size } from './sheet'

/** An object of a file, not yet checked. */
export type Fields = Readonly<Record<string, unknown>>

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
// Far above any real length or count, and small enough that sums and products stay exact.
const LARGEST = 2 ** 31

export function expected(what: string, value: unknown, path: string): never {
  return fail(path, `expected ${what}, found ${value === undefined ? 'nothing' : show(value)}`)
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The number that a string spells. Any other value is handed back. */
export function unquote(value: unknown): unknown {
  return typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : value
}

/** Reads a field that may be absent or null. */
export function optional<Value>(read: (value: unknown, path: string) => Value, value: unknown, path: string) {
  return value == null ? undefined : read(value, path)
}

export function readObject(value: unknown, path: string): Fields {
  return isObject(value) ? value : expected('an object', value, path)
}

/** Reads each item of a list. An absent list is empty. */
export function readList<Item>(value: unknown, path: string, read: (item: unknown, path: string) => Item): Item[] {
  if (value == null) return []
  if (!Array.isArray(value)) expected('a list', value, path)
  checkLimit(path, 'frames', value.length)
  return Array.from(value, (item, i) => read(item, `${path}[${i}]`))
}

export function readName(value: unknown, path: string): string {
  if (typeof value !== 'string' && typeof value !== 'number') expected('a name', value, path)
  const name = String(value)
  checkLimit(path, 'characters in a name', name.length)
  return name
}

/** A file's path, with forward slashes. It may be a data URL, so it has no limit of its own. */
export function readPath(value: unknown, path: string): string {
  return typeof value === 'string' ? value.trim().replaceAll('\\', '/') : expected('a file name', value, path)
}

export function readNumber(value: unknown, path: string): number {
  const number = unquote(value)
  // Adding 0 turns −0 into 0.
  return typeof number === 'number' && Math.abs(number) <= LARGEST ? number + 0 : expected('a number', value, path)
}

export function readLength(value: unknown, path: string): number {
  const number = readNumber(value, path)
  return number >= 0 ? number : expected('0 or more', value, path)
}

export function readPositive(value: unknown, path: string): number {
  const number = readNumber(value, path)
  return number >= 1 / LARGEST ? number : expected('a number above 0', value, path)
}

export function readIndex(value: unknown, path: string): number {
  const number = readLength(value, path)
  return Number.isInteger(number) ? number : expected('a whole number', value, path)
}

export function readFlag(value: unknown, path: string): boolean {
  const word = typeof value === 'object' ? '' : String(value).trim().toLowerCase()
  if (word === 'true' || word === '1') return true
  return word === 'false' || word === '0' ? false : expected('true or false', value, path)
}

export function readPoint(value: unknown, path: string): Point {
  const { x, y } = readObject(value, path)
  return { x: readNumber(x, `${path}.x`), y: readNumber(y, `${path}.y`) }
}

export function readSize(value: unknown, path: string): Size {
  const { w, h } = readObject(value, path)
  return { width: readLength(w, `${path}.w`), height: readLength(h, `${path}.h`) }
}

export function readRect(value: unknown, path: string): Rect {
  const { x, y } = readPoint(value, path)
  const { width, height } = readSize(value, path)
  return { x, y, width, height }
}
