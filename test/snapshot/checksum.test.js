import crc32 from 'crc/calculators/crc32'
import { expect, test } from 'vitest'
import { checksumOf } from '../../src/snapshot/checksum'

test('the checksum is the usual CRC-32, for any length and any place in a buffer', () => {
  const bytes = Uint8Array.from({ length: 5000 }, (_, i) => (i * i * 31) % 257)
  for (const end of [...Array(70).keys(), 5000]) {
    const part = bytes.subarray(end % 7, end)
    expect(checksumOf(part)).toBe(crc32(part) >>> 0)
  }
})
