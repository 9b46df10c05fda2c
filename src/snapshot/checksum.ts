// CRC-32 as in zlib, sixteen bytes at a time. A byte at a time, it would take longer than all the rest of a save.

/** Sixteen tables of 256: what each byte adds if so many bytes follow it. Made on first use. */
let tables: Int32Array | undefined

function createTables(): Int32Array {
  const made = new Int32Array(16 * 256)
  for (let i = 0; i < made.length; i++) {
    let sum = i < 256 ? i : made[i - 256]
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0)
    made[i] = sum
  }
  return made
}

/** What four bytes add, if the tables for the last of them start at `at`. */
function share(table: Int32Array, at: number, word: number): number {
  const low = table[at + 768 + (word & 255)] ^ table[at + 512 + ((word >>> 8) & 255)]
  return low ^ table[at + 256 + ((word >>> 16) & 255)] ^ table[at + (word >>> 24)]
}

export function checksumOf(bytes: Uint8Array): number {
  const table = (tables ??= createTables())
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let sum = -1
  let at = 0
  for (const last = bytes.length - 16; at <= last; at += 16) {
    const rest =
      share(table, 2048, view.getInt32(at + 4, true)) ^
      share(table, 1024, view.getInt32(at + 8, true)) ^
      share(table, 0, view.getInt32(at + 12, true))
    sum = rest ^ share(table, 3072, sum ^ view.getInt32(at, true))
  }
  for (; at < bytes.length; at++) sum = table[(sum ^ bytes[at]) & 255] ^ (sum >>> 8)
  return ~sum >>> 0
}
