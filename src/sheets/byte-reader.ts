import { fail } from './problems'

const utf8 = /* @__PURE__ */ new TextDecoder()

/** Reads little-endian values in turn, and refuses to pass the end. `path` is the place for messages. */
export class ByteReader {
  private readonly view: DataView
  private at = 0

  constructor(
    private readonly data: Uint8Array,
    public path = '',
  ) {
    this.view = new DataView(data.buffer, data.byteOffset, data.byteLength)
  }

  get left(): number {
    return this.data.length - this.at
  }

  /** Passes some bytes, and gives the position of the first. */
  skip(count: number): number {
    if (count < 0 || count > this.left) fail(this.path, 'the data ends too early; the file is cut off or damaged')
    return (this.at += count) - count
  }

  bytes(count: number): Uint8Array {
    return this.data.subarray(this.skip(count), this.at)
  }

  u8(): number {
    return this.data[this.skip(1)]
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), true)
  }

  i16(): number {
    return this.view.getInt16(this.skip(2), true)
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), true)
  }

  i32(): number {
    return this.view.getInt32(this.skip(4), true)
  }

  /** UTF-8 after its length in two bytes. */
  text(): string {
    return utf8.decode(this.bytes(this.u16()))
  }
}
