import { createStore, get, set, type UseStore } from 'idb-keyval'
import { FORMAT, type Project, writeProject } from './project'

const KEY = 'project'
let store: UseStore | undefined
const open = () => (store ??= createStore(FORMAT, 'work'))

/** What this browser has kept, unchecked. A browser that keeps nothing is found out by the first `keep`. */
export async function recall(): Promise<unknown> {
  try {
    return await get(KEY, open())
  } catch {
    return undefined
  }
}

/** Writes go through in the order of their calls. */
export async function keep(project: Project): Promise<void> {
  await set(KEY, writeProject(project), open())
}
