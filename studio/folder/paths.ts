export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1)
}

/** Where a relative path leads from a file. */
export function resolveFrom(file: string, path: string): string {
  const steps: string[] = []
  for (const step of (folderOf(file) + path).split(/[\\/]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop()
    else if (step !== '.') steps.push(step)
  }
  return steps.join('/')
}

/** The relative path from one file to another. */
export function pathFrom(file: string, path: string): string {
  let [folder, up] = [folderOf(file), '']
  while (!path.startsWith(folder)) [folder, up] = [folderOf(folder.slice(0, -1)), `${up}../`]
  return up + path.slice(folder.length)
}
