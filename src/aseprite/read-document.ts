// The binary format, as docs/ase-file-specs.md of Aseprite describes it.
import { show } from '../../components/suggest'
import { ByteReader } from '../sheets/byte-reader'
import { isAseprite } from '../sheets/decode'
import { checkLimit, createBudget, fail } from '../sheets/problems'
import type { Size } from '../sheets/sheet'
import { BLEND_MODES } from './blend'
import type { Cel, Document, Frame, Grid, Layer } from './document'
import { inflate } from './inflate'

const enum Chunk {
  OldPalette = 0x4,
  OldestPalette = 0x11,
  Layer = 0x2004,
  Cel = 0x2005,
  CelExtra = 0x2006,
  Tags = 0x2018,
  Palette = 0x2019,
  UserData = 0x2020,
  Slice = 0x2022,
  Tileset = 0x2023,
}

const enum CelType {
  Raw,
  Linked,
  Compressed,
  Tilemap,
}

const FRAME_MARK = 0xf1fa
const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse']

interface Reading {
  readonly document: Document
  readonly spendPixels: (path: string, count: number) => void
  readonly spendCels: (path: string, count: number) => void
  readonly spendItems: (path: string, count: number) => void
  /** Once there is a palette of the new kind, those of the old kinds only repeat it. */
  hasNewPalette: boolean
  /** The cel that user data would belong to. */
  cel?: Cel
}

function damaged(reader: ByteReader, cause: string): never {
  return fail(reader.path, `${cause}; the file is damaged, or from a newer Aseprite`)
}

function readLayer(reader: ByteReader, { layers, hasOpacity, composesGroups }: Document): void {
  const [flags, type, level] = [reader.u16(), reader.u16(), reader.u16()]
  reader.skip(4)
  const [blendMode, opacity] = [reader.u16(), reader.u8()]
  reader.skip(3)
  const name = reader.text()
  checkLimit(reader.path, 'characters in a name', name.length)
  checkLimit(reader.path, 'levels of nesting', level)
  const [isGroup, background] = [type === 1, (flags & 8) > 0]
  const blends = isGroup ? composesGroups : !background
  if (type > 2) damaged(reader, `the layer ${show(name)} is of the unknown kind ${type}`)
  if (blends && blendMode >= BLEND_MODES.length)
    damaged(reader, `the layer ${show(name)} has the unknown blend mode ${blendMode}`)

  const chain: Layer[] = []
  for (let last = layers.at(-1); last; last = last.parent) chain.unshift(last)
  const parent = chain[level - 1] as Layer | undefined
  if (level && !parent?.isGroup) damaged(reader, `the layer ${show(name)} is in a group that does not exist`)
  layers.push({
    name,
    path: parent ? `${parent.path}/${name}` : name,
    index: layers.length,
    parent,
    isGroup,
    visible: (flags & 1) > 0,
    background,
    reference: (flags & 64) > 0,
    blendMode: blends ? blendMode : 0,
    opacity: blends && hasOpacity ? opacity : 255,
    tileset: type === 2 ? reader.u32() : undefined,
  })
}

function packedGrid(reader: ByteReader, packed: Uint8Array, size: Size, length: number): Grid {
  let data: Uint8Array | undefined
  return { ...size, data: () => (data ??= length ? inflate(packed, length, reader.path) : new Uint8Array()) }
}

function readContent(reader: ByteReader, type: number, layer: Layer, reading: Reading): Cel['content'] {
  const { frames, tilesets, bytesPerPixel } = reading.document
  if (type === CelType.Linked) {
    const link = reader.u16()
    return frames[link]?.cels.get(layer)?.content ?? damaged(reader, `it is linked to frame ${link}, which has no cel`)
  }
  if (type > CelType.Tilemap) damaged(reader, `its cel is of the unknown kind ${type}`)
  const size = { width: reader.u16(), height: reader.u16() }
  const area = size.width * size.height
  reading.spendPixels(reader.path, area)
  if (type === CelType.Raw) {
    const data = reader.bytes(area * bytesPerPixel)
    return { grid: { ...size, data: () => data } }
  }
  if (type === CelType.Compressed)
    return { grid: packedGrid(reader, reader.bytes(reader.left), size, area * bytesPerPixel) }

  const bits = reader.u16()
  if (bits !== 32) damaged(reader, `its tiles have ${bits} bits`)
  const masks = { id: reader.u32(), flipX: reader.u32(), flipY: reader.u32(), diagonal: reader.u32() }
  reader.skip(10)
  const tileset = tilesets.get(layer.tileset ?? -1) ?? fail(reader.path, 'its tileset is not in this file')
  return { grid: packedGrid(reader, reader.bytes(reader.left), size, area * 4), tiles: { ...tileset, ...masks } }
}

function readCel(reader: ByteReader, frame: Frame, reading: Reading): Cel {
  reading.spendCels(reader.path, 1)
  const index = reader.u16()
  const layer = reading.document.layers[index]
  if (!layer || layer.isGroup) damaged(reader, `a cel is on layer ${index}, which is no layer of pixels`)
  reader.path += `, layer ${show(layer.name)}`
  const [x, y, opacity, type, zIndex] = [reader.i16(), reader.i16(), reader.u8(), reader.u16(), reader.i16()]
  reader.skip(5)
  const content = readContent(reader, type, layer, reading)
  const width = content.grid.width * (content.tiles?.width ?? 1)
  const height = content.grid.height * (content.tiles?.height ?? 1)
  const cel = { x, y, width, height, layer, opacity, zIndex, content }
  frame.cels.set(layer, cel)
  return cel
}

function readTileset(reader: ByteReader, { document, spendPixels }: Reading): void {
  const [id, flags, count] = [reader.u32(), reader.u32(), reader.u32()]
  const size = { width: reader.u16(), height: reader.u16() }
  reader.skip(16)
  reader.path += `, tileset ${show(reader.text())}`
  if (flags & 1) reader.skip(8)
  if (!(flags & 2)) return
  const area = size.width * size.height * count
  spendPixels(reader.path, area)
  const grid = packedGrid(reader, reader.bytes(reader.u32()), size, area * document.bytesPerPixel)
  document.tilesets.set(id, { ...grid, count, zeroIsEmpty: (flags & 4) > 0 })
}

/** Pixels are one byte, so no colour past the 256th can show. */
function readPalette(reader: ByteReader, palette: Uint32Array): void {
  reader.skip(4)
  const [first, last] = [reader.u32(), reader.u32()]
  reader.skip(8)
  for (let i = first; i <= Math.min(last, 255); i++) {
    const named = reader.u16() & 1
    palette[i] = reader.u32()
    if (named) reader.text()
  }
}

function readOldPalette(reader: ByteReader, palette: Uint32Array, sixBits: boolean): void {
  const part = (value: number) => (sixBits ? ((value << 2) | (value >> 4)) & 255 : value)
  for (let packets = reader.u16(), i = 0; packets > 0; packets--) {
    i += reader.u8()
    for (let count = reader.u8() || 256; count > 0; count--) {
      palette[i++] = 0xff000000 | part(reader.u8()) | (part(reader.u8()) << 8) | (part(reader.u8()) << 16)
    }
  }
}

function readTags(reader: ByteReader, { tags }: Document): void {
  const count = reader.u16()
  reader.skip(8)
  checkLimit(reader.path, 'states', tags.length + count)
  for (let i = 0; i < count; i++) {
    const [from, to, direction, repeat] = [reader.u16(), reader.u16(), reader.u8(), reader.u16()]
    reader.skip(10)
    tags.push({ name: reader.text(), from, to, direction: DIRECTIONS[direction] ?? direction, repeat })
  }
}

function readSlice(reader: ByteReader, { slices }: Document): void {
  const [count, flags] = [reader.u32(), reader.u32()]
  reader.skip(4)
  checkLimit(reader.path, 'frames', count)
  const name = reader.text()
  const keys = Array.from({ length: count }, () => {
    const frame = reader.u32()
    const bounds = { x: reader.i32(), y: reader.i32(), w: reader.u32(), h: reader.u32() }
    if (flags & 1) reader.skip(16)
    return { frame, bounds, pivot: flags & 2 ? { x: reader.i32(), y: reader.i32() } : undefined }
  })
  slices.push({ name, keys })
}

function readChunk(reader: ByteReader, type: number, frame: Frame, reading: Reading): void {
  const { document, cel } = reading
  if (type !== Chunk.CelExtra) reading.cel = undefined
  if (type === Chunk.Layer) readLayer(reader, document)
  else if (type === Chunk.Cel) reading.cel = readCel(reader, frame, reading)
  else if (type === Chunk.Tileset) readTileset(reader, reading)
  else if (type === Chunk.Tags) readTags(reader, document)
  else if (type === Chunk.Slice) readSlice(reader, document)
  else if (type === Chunk.UserData && cel && reader.u32() & 1) cel.content.userData = reader.text()
  else if (type === Chunk.Palette) {
    readPalette(reader, (frame.palette = frame.palette.slice()))
    reading.hasNewPalette = true
  } else if ((type === Chunk.OldPalette || type === Chunk.OldestPalette) && !reading.hasNewPalette) {
    readOldPalette(reader, (frame.palette = frame.palette.slice()), type === Chunk.OldestPalette)
  }
}

function readFrame(file: ByteReader, usualDuration: number, reading: Reading): void {
  const { frames } = reading.document
  const path = (file.path = `frame ${frames.length}`)
  const reader = new ByteReader(file.bytes(file.u32() - 4), path)
  if (reader.u16() !== FRAME_MARK) damaged(reader, 'it does not begin as a frame does')
  const [oldCount, duration] = [reader.u16(), reader.u16() || usualDuration]
  reader.skip(2)
  const count = reader.u32() || oldCount
  reading.spendItems(path, count)
  const frame: Frame = { duration, cels: new Map(), palette: frames.at(-1)?.palette ?? new Uint32Array(256) }
  frames.push(frame)
  for (let i = 0; i < count; i++) {
    const chunk = new ByteReader(reader.bytes(reader.u32() - 4), path)
    readChunk(chunk, chunk.u16(), frame, reading)
  }
}

/** Reads a document's structure, and checks it against the limits. Nothing is inflated yet. */
export function readDocument(bytes: Uint8Array): Document {
  checkLimit('', 'bytes in a file', bytes.length)
  if (!bytes.length) fail('', 'the file is empty')
  if (!isAseprite(bytes)) fail('', 'this is no Aseprite document; parseSheet reads exported sheets and GIFs')
  const file = new ByteReader(bytes, 'header')
  const header = new ByteReader(file.bytes(128).subarray(6), 'header')
  const [count, width, height, depth] = [header.u16(), header.u16(), header.u16(), header.u16()]
  const [flags, duration] = [header.u32(), header.u16() || 100]
  header.skip(8)
  if (![8, 16, 32].includes(depth)) damaged(header, `its colours have ${depth} bits`)
  if (!count || !width || !height) damaged(header, `it has ${count} frames of ${width}×${height}`)
  const document: Document = {
    width,
    height,
    bytesPerPixel: depth / 8,
    transparentIndex: header.u8(),
    hasOpacity: (flags & 1) > 0,
    composesGroups: (flags & 2) > 0,
    layers: [],
    frames: [],
    tilesets: new Map(),
    tags: [],
    slices: [],
  }
  const reading: Reading = {
    document,
    spendPixels: createBudget('pixels in a document'),
    spendCels: createBudget('cels in a document'),
    spendItems: createBudget('objects, lists or elements in a file'),
    hasNewPalette: false,
  }
  for (let i = 0; i < count; i++) readFrame(file, duration, reading)
  return document
}
