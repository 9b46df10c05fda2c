import { show } from '../../components/suggest'
import { refuseOtherFile } from './other-formats'
import { checkLimit, fail } from './problems'

/** The line, from 1, of a position in a text. */
export function lineAt(text: string, position: number): string {
  let line = 1
  for (let i = 0; i < position; i++) if (text[i] === '\n' || (text[i] === '\r' && text[i + 1] !== '\n')) line++
  return `line ${line}`
}

/** The bytes of an input that is given as bytes. */
export function bytesOf(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
  return input instanceof ArrayBuffer ? new Uint8Array(input) : undefined
}

export function isAseprite(bytes: Uint8Array): boolean {
  return bytes[4] === 0xe0 && bytes[5] === 0xa5
}

function decodeBytes(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 256))
  if (/^(\x89PNG|GIF8|\xff\xd8|RIFF)/.test(head)) fail('', 'this is an image; give the JSON or XML that describes it')
  if (isAseprite(bytes)) fail('', 'this is an Aseprite document, not a text')
  refuseOtherFile(head)

  // JSON and XML open with an ASCII character, so a zero byte gives UTF-16 away even without a byte-order mark.
  let encoding = /^[^>]*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(head)?.[1] ?? 'utf-8'
  if (head.startsWith('\xef\xbb\xbf')) encoding = 'utf-8'
  else if (head.startsWith('\xff\xfe') || bytes[1] === 0) encoding = 'utf-16le'
  else if (head.startsWith('\xfe\xff') || bytes[0] === 0) encoding = 'utf-16be'
  try {
    // As a stream, a file that is cut within a character gets as far as being reported as cut off.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true })
  } catch {
    const text = new TextDecoder().decode(bytes)
    return fail(lineAt(text, text.indexOf('\ufffd')), `the text is not valid ${encoding}; save the file as UTF-8`)
  }
}

/** The text of a file given as text or bytes, without a byte-order mark. Undefined for any other input. */
export function decode(input: unknown): string | undefined {
  input = bytesOf(input) ?? input
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) return undefined

  checkLimit('', 'bytes in a file', input.length)
  const text = (typeof input === 'string' ? input : decodeBytes(input)).replace(/^\ufeff+/, '')
  const head = text.trimStart().slice(0, 1024)
  if (!head) fail('', 'the file is empty')
  refuseOtherFile(head)
  if (head.slice(0, 8).includes('\0'))
    fail('', 'this is binary data, or UTF-16 read as UTF-8; give the bytes of a text')
  if (head[0] === '<' && /<(!doctype html|html|head|body|h1)[\s>]/i.test(head)) {
    const title = /<(?:title|h1)>([^<]+)/i.exec(head)
    fail('line 1', `this is an HTML page${title ? ` (${show(title[1])})` : ''}; the address is probably wrong`)
  }
  return text
}
