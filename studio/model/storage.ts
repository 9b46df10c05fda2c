import { createStore, get, set, type UseStore } from 'idb-keyval'
import { FORMAT } from './project'

let store: UseStore | undefined
const open = () => (store ??= createStore(FORMAT, 'work'))

/** What this browser has kept, unchecked. A browser that keeps nothing is found out by the first `keep`. */
export async function recall(key: string): Promise<unknown> {
  try {
    return await get(key, open())
  } catch {
    return undefined
  }
}

/** Writes go through in the order of their calls. */
export async function keep(key: string, value: object): Promise<void> {
  await set(key, value, open())
}
