/** One field of a component, for all rows. */
export type Column = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array

/**
 * Columns with `capacity` rows, of one element each unless they say otherwise. Growth replaces them, so never keep one
 * across a call that may add a row. A column of length 0 belongs to a feature that the world has not used, and stays
 * empty until `enableColumn`.
 */
export interface Table {
  capacity: number
}

export const FIRST_CAPACITY = 32

/** A copy of `column` with another length. */
export function resized<T extends Column>(column: T, length: number): T {
  const copy = new (column.constructor as new (length: number) => T)(length)
  copy.set(column.length > length ? column.subarray(0, length) : column)
  return copy
}

/** Room for `needed` rows and a little more. The factor is small because spare rows count against every entity. */
export function grownCapacity(needed: number): number {
  return Math.ceil((needed * 1.05 + 64) / 32) * 32
}

/** How many columns `interleave` puts side by side. In a table that has such columns, rows are this far apart. */
export const STRIDE = 4

/**
 * Up to four columns in one buffer, each starting one element after the last. They are indexed like any others, by rows
 * that are multiples of `STRIDE`, and a row's four values share a cache line. That suits tables which are visited a row
 * at a time and in no order, where waiting for memory costs far more than the work.
 */
export function interleave<T extends Column>(first: T): [T, T, T, T] {
  return [first, first.subarray(1) as T, first.subarray(2) as T, first.subarray(3) as T]
}

export function resizeTable(table: Table, capacity: number): void {
  const copies = new Map<ArrayBufferLike, Column>()
  const columns = Object.entries(table).filter(([, field]) => ArrayBuffer.isView(field) && field.byteLength > 0)
  for (const [, column] of columns) {
    if (column.byteOffset === 0) copies.set(column.buffer, resized(column, (column.length / table.capacity) * capacity))
  }
  for (const [key, { buffer, byteOffset, BYTES_PER_ELEMENT }] of columns) {
    const copy = copies.get(buffer)
    Reflect.set(table, key, byteOffset ? copy?.subarray(byteOffset / BYTES_PER_ELEMENT) : copy)
  }
  table.capacity = capacity
}

export function enableColumn<T extends Table>(table: T, key: keyof T, width = 1): void {
  const column = table[key] as Column
  if (column.length === 0) Reflect.set(table, key, resized(column, table.capacity * width))
}

/** A table whose rows are taken and given back. Row 0 means "none", and `next` links the free rows. */
export interface PooledTable extends Table {
  next: Int32Array
}

/** The book-keeping of a pooled table. */
export interface Pool {
  readonly table: PooledTable
  /** The table's `next` column, kept here so that the pool functions see one shape of object. */
  links: Int32Array
  /** From one row to the next. */
  readonly stride: number
  /** The first free row, or 0. */
  free: number
  /** The first row that is the pool's. */
  start: number
  /** Rows from here on have never been taken. */
  end: number
  /** How many rows are in use. */
  count: number
}

export function createPool(table: PooledTable, stride = 1, start = stride): Pool {
  return { table, links: table.next, stride, free: 0, start, end: start, count: 0 }
}

export function reservePool(pool: Pool, capacity: number): void {
  if (capacity > pool.table.capacity) resizeTable(pool.table, capacity)
  pool.links = pool.table.next
}

/** A row with `next` cleared; its other columns hold old values. */
export function takeRow(pool: Pool): number {
  let row = pool.free
  if (row) pool.free = pool.links[row]
  else row = (pool.end += pool.stride) - pool.stride
  if (row >= pool.links.length) reservePool(pool, grownCapacity(row))
  pool.links[row] = 0
  pool.count++
  return row
}

export function freeRow(pool: Pool, row: number): void {
  pool.links[row] = pool.free
  pool.free = row
  pool.count--
}
