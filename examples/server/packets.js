// TCP is a stream, so each packet goes with its kind and its length.
export const Packet = { everything: 0, arrivals: 1, poses: 2 }

const HEADER = 5

export function send(socket, kind, buffer) {
  const header = Buffer.alloc(HEADER, kind)
  header.writeUInt32LE(buffer.byteLength, 1)
  socket.write(Buffer.concat([header, Buffer.from(buffer)]))
}

/** Yields each packet's kind and its bytes, as an ArrayBuffer. */
export async function* receive(socket) {
  let unread = Buffer.alloc(0)
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk])
    while (unread.length >= HEADER && unread.length >= HEADER + unread.readUInt32LE(1)) {
      const end = HEADER + unread.readUInt32LE(1)
      yield [unread[0], new Uint8Array(unread.subarray(HEADER, end)).buffer]
      unread = unread.subarray(end)
    }
  }
}
