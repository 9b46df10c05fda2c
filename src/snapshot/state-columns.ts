// Finds every column that holds a world's animation state, so that one added later is never left out of a rollback.
import { KNOWN_CHANNELS } from '../../components/pose'
import type { Store } from '../../components/store'
import type { Column, Pool, Table } from '../../components/table'
import { openQueue } from '../../systems/events/queue'

/** Where a column lives. Growth replaces columns, so each is looked up anew for every copy. */
export interface ColumnPlace {
  readonly holder: Record<string, Column>
  readonly key: string
  /** The list that it belongs to, if it counts only while that has rows. Lists also shrink. */
  readonly list: List | undefined
  /** What its rows hold before anything uses it. */
  readonly blank: number
}

export interface List extends Table {
  count: number
}

/** The columns found so far. They only ever become more, so a place keeps its index. */
export interface StateColumns {
  readonly places: ColumnPlace[]
  readonly pools: readonly Pool[]
  readonly lists: readonly List[]
  readonly known: Map<object, Set<string>>
  /** How many tables there were at the last search. */
  tables: number
}

/** Columns that belong to a debugger or to a call in progress, and not to the simulation. */
function isState(store: Store, holder: object, key: string): boolean {
  if (holder === store.logic?.table) return key !== 'serial' && key !== 'leaving'
  return key !== 'locked' && key !== 'firstEvent'
}

export function createStateColumns(store: Store): StateColumns {
  const pools = Object.values(store).filter((field): field is Pool => ArrayBuffer.isView(field?.links))
  const lists = [store.recorded, openQueue(store), store.parameterChanges, store.crossings]
  return { places: [], pools, lists, known: new Map(), tables: -1 }
}

/** Adds the columns of tables that have been made since the last call. Without any, it allocates nothing. */
export function findColumns(store: Store, columns: StateColumns): void {
  const { Parameters, PoseTable, entityTables, angles, logic } = store
  const tables = Parameters.size + PoseTable.channels.size + entityTables.length + angles.tree.length
  if (tables === columns.tables) return
  columns.tables = tables

  const holders = [
    store,
    store.Animator,
    PoseTable,
    angles.solo,
    angles.tree,
    logic ?? {},
    ...entityTables,
    ...Parameters.values(),
  ]
  for (const holder of holders) addColumns(store, columns, holder, undefined, 0)
  for (const { table } of columns.pools) addColumns(store, columns, table, undefined, 0)
  for (const list of columns.lists) addColumns(store, columns, list, list, 0)
  for (const [name, channel] of PoseTable.channels) {
    addColumns(store, columns, channel, undefined, KNOWN_CHANNELS.get(name) ?? 0)
  }
}

function addColumns(store: Store, columns: StateColumns, holder: object, list: List | undefined, blank: number): void {
  const known = columns.known.get(holder) ?? new Set()
  columns.known.set(holder, known)
  for (const [key, field] of Object.entries(holder)) {
    // Copying the first of some interleaved columns copies them all.
    if (!ArrayBuffer.isView(field) || field.byteOffset > 0 || known.has(key) || !isState(store, holder, key)) continue
    known.add(key)
    columns.places.push({ holder: holder as ColumnPlace['holder'], key, list, blank: key === 'values' ? blank : 0 })
  }
}
