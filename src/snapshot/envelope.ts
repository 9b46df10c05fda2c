// What surrounds the body: a header before it, and the index and the checksum after it.
import * as v from 'valibot'
import { limits } from '../../components/limits'
import { invalidSave, streamOver, write, type Stream } from './bytes'
import { checksumOf } from './checksum'
import { FAMILIES, VERSION, type Index } from './format'

/** "BANM". */
const MAGIC = 0x4d4e4142
const HEADER = 16
const CHECKSUM = 4
/** About what an entity that plays one clip takes. */
const ENTITY_BYTES = 112

/** The CRC-32 of a value's JSON. */
export function digestOf(value: unknown): number {
  return checksumOf(new TextEncoder().encode(JSON.stringify(value)))
}

/** A body that so many entities are to follow in. */
export function startBody(elapsed: number, entities: number): Stream {
  const out = streamOver(new Uint8Array(HEADER + ENTITY_BYTES * (entities + 8)), HEADER)
  write(out, elapsed)
  write(out, entities)
  return out
}

export function seal(body: Stream, index: Index): Uint8Array<ArrayBuffer> {
  const text = new TextEncoder().encode(JSON.stringify(index))
  const end = body.at + text.length
  const bytes = new Uint8Array(end + CHECKSUM)
  const view = new DataView(bytes.buffer)
  bytes.set(body.bytes.subarray(0, body.at))
  bytes.set(text, body.at)
  view.setUint32(0, MAGIC, true)
  view.setUint32(4, VERSION, true)
  view.setUint32(8, bytes.length, true)
  view.setUint32(12, body.at, true)
  view.setUint32(end, checksumOf(bytes.subarray(0, end)), true)
  return bytes
}

/** Checks that a save is whole, and returns its two parts. */
export function unseal(bytes: Uint8Array): { body: Stream; index: Index } {
  const { view } = streamOver(bytes, 0)
  const end = bytes.length - CHECKSUM
  if (end >= 0 && view.getUint32(0, true) !== MAGIC) throw invalidSave('it was not made by saveAnimation')
  if (end < HEADER) throw invalidSave(`it is cut off after ${bytes.length} bytes`)
  const length = view.getUint32(8, true)
  if (length !== bytes.length) {
    throw invalidSave(`it is ${length > bytes.length ? 'cut off' : 'too long'}, at ${bytes.length} bytes of ${length}`)
  }
  if (view.getUint32(end, true) !== checksumOf(bytes.subarray(0, end))) {
    throw invalidSave('it is damaged, and its checksum does not match')
  }
  const version = view.getUint32(4, true)
  if (version !== VERSION) throw invalidSave(`it has version ${version}, and this release reads version ${VERSION}`)

  const split = Math.max(HEADER, Math.min(view.getUint32(12, true), end))
  return { body: streamOver(bytes.subarray(0, split), HEADER), index: readIndex(bytes.slice(split, end)) }
}

function readIndex(text: Uint8Array): Index {
  const whole = v.pipe(v.number(), v.integer(), v.minValue(0))
  const sources = v.array(v.object({ name: v.nullable(v.string()), digest: whole }))
  const place = v.object({
    library: whole,
    parent: v.nullable(whole),
    state: v.string(),
    family: v.picklist(FAMILIES),
    key: whole,
    shape: whole,
  })
  const schema = v.object({ names: v.array(v.string()), libraries: sources, machines: sources, places: v.array(place) })
  let index: Index
  try {
    index = v.parse(schema, JSON.parse(new TextDecoder().decode(text)), { abortEarly: true })
  } catch {
    throw invalidSave('its index is not valid')
  }

  const depths: number[] = []
  index.places.forEach(({ library, parent }, i) => {
    depths[i] = parent === null ? 0 : depths[parent] + 1
    const owned = library < index.libraries.length && (parent === null || index.places[parent]?.library === library)
    if (!owned || !(depths[i] <= limits.nesting)) throw invalidSave(`place ${i} of its index is not in a tree`)
  })
  return index
}
