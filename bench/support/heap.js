import { GCProfiler, getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')

/** Bytes in use on the heap and in typed arrays, with all garbage collected. */
export async function liveBytes() {
  for (let i = 0; i < 3; i++) {
    collect()
    // Typed arrays are freed on another thread.
    await new Promise((resolve) => setTimeout(resolve, 20))
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** Bytes allocated on the heap by some calls of `update`, and by the measuring itself. */
export function allocated(update, times) {
  const profiler = new GCProfiler()
  profiler.start()
  const before = getHeapStatistics().used_heap_size
  for (let i = 0; i < times; i++) update()
  let bytes = getHeapStatistics().used_heap_size - before
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize
  }
  return bytes
}

/** What a warmed-up update allocates, as a cell of the table: the median of five runs, less the cost of measuring. */
export function garbage(update, times = 100) {
  const runs = Array.from({ length: 5 }, () => allocated(update, times) - allocated(update, 0))
  const bytes = Math.max(0, Math.round(runs.sort((a, b) => a - b)[2] / times))
  return bytes < 10_000 ? `${bytes} B` : `${Math.round(bytes / 1000)} kB`
}
