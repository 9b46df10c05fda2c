/** One field of a component, for all rows. */
export type Column = Float64Array | Int32Array | Uint32Array | Uint16Array | Uint8Array

/**
 * Columns of equal length. Growth replaces them, so never keep one across a call that may add a row. A column of
 * length 0 belongs to a feature that the world has not used, and stays empty until `enableColumn`.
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
  return Math.ceil((needed * 1.15 + 64) / 32) * 32
}

export function resizeTable(table: Table, capacity: number): void {
  for (const [key, column] of Object.entries(table)) {
    if (ArrayBuffer.isView(column) && column.byteLength > 0)
      Reflect.set(table, key, resized(column as Column, capacity))
  }
  table.capacity = capacity
}

export function enableColumn<T extends Table>(table: T, key: keyof T): void {
  const column = table[key] as Column
  if (column.length === 0) Reflect.set(table, key, resized(column, table.capacity))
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
  /** The first free row, or 0. */
  free: number
  /** Rows from here on have never been taken. */
  end: number
  /** How many rows are in use. */
  count: number
}

export function createPool(table: PooledTable): Pool {
  return { table, links: table.next, free: 0, end: 1, count: 0 }
}

export function reservePool(pool: Pool, capacity: number): void {
  if (capacity > pool.table.capacity) resizeTable(pool.table, capacity)
  pool.links = pool.table.next
}

/** A row with `next` cleared; its other columns hold old values. */
export function takeRow(pool: Pool): number {
  let row = pool.free
  if (row) pool.free = pool.links[row]
  else row = pool.end++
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
