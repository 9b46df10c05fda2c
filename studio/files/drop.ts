const MOST_FILES = 600

async function collect(entry: FileSystemEntry, files: File[]): Promise<void> {
  if (entry.name.startsWith('.')) return
  if (files.length >= MOST_FILES) throw new Error(`That is more than ${MOST_FILES} files. Drop those of one character.`)
  if (entry.isFile)
    return void files.push(await new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle)))
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const nextBatch = () => new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle))
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const inner of batch) await collect(inner, files)
  }
}

/** The files of a drop, with those inside its folders. */
export async function filesIn(transfer: DataTransfer): Promise<File[]> {
  const entries = Array.from(transfer.items).flatMap((item) => item.webkitGetAsEntry() ?? [])
  if (!entries.some((entry) => entry.isDirectory)) return [...transfer.files]
  const files: File[] = []
  for (const entry of entries) await collect(entry, files)
  return files
}
