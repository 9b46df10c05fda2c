import { show } from '../../components/suggest'
import type { Atlas, AtlasFrame } from './atlas'
import { expected, optional, readFlag, readLength, readName, readNumber, readPath, readPositive } from './fields'
import { checkLimit, fail } from './problems'
import type { SheetPage } from './sheet'

/** A page or a region: a line with its name, and a line for each field. */
interface Block {
  readonly name: string
  readonly path: string
  readonly isPage: boolean
  readonly fields: Map<string, string>
}

function readBlocks(text: string): Block[] {
  const blocks: Block[] = []
  let isPage = true
  let number = 0
  for (const [, written] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const line = written.trim()
    const colon = line.indexOf(':')
    checkLimit('', 'objects, lists or elements in a file', ++number)
    if (!line) isPage = true
    else if (colon >= 0 && !(isPage && /[/\\]|\.[a-z]+$/i.test(line))) {
      blocks.at(-1)?.fields.set(line.slice(0, colon).trim(), line.slice(colon + 1).trim())
    } else {
      checkLimit('', 'frames', blocks.length)
      blocks.push({ name: line, path: `line ${number}`, isPage, fields: new Map() })
      isPage = false
    }
  }
  return blocks
}

function readNumbers({ name, path, fields }: Block, key: string, count: number, read = readLength) {
  const place = `${path}: ${show(name)}.${key}`
  const values = fields.get(key)?.split(',', count + 1)
  if (values && values.length !== count) expected(`${count} numbers`, fields.get(key), place)
  return values?.map((value) => read(value, place))
}

function readPage(block: Block): SheetPage {
  const { name, path, fields } = block
  const [width, height] = readNumbers(block, 'size', 2) ?? []
  return {
    image: readPath(name, path),
    size: width && height ? { width, height } : undefined,
    scale: optional(readPositive, fields.get('scale'), `${path}: scale`),
    premultiplied: optional(readFlag, fields.get('pma'), `${path}: pma`) || undefined,
  }
}

function readRegion(block: Block, page: number): AtlasFrame {
  const { name, path, fields } = block
  const pairs = (first: string, second: string) => [
    ...(readNumbers(block, first, 2, readNumber) ?? [0, 0]),
    ...(readNumbers(block, second, 2) ?? []),
  ]
  const [x, y, width, height] = readNumbers(block, 'bounds', 4) ?? pairs('xy', 'size')
  if (height === undefined) fail(path, `the region ${show(name)} has no bounds; the file may be cut off`)
  const [left, bottom, fullWidth, fullHeight] = readNumbers(block, 'offsets', 4, readNumber) ?? pairs('offset', 'orig')
  const size = fullWidth > 0 && fullHeight > 0 ? { width: fullWidth, height: fullHeight } : { width, height }
  const turn = fields.get('rotate')?.toLowerCase() ?? 'false'
  if (!/^(true|false|0|90|270)$/.test(turn)) expected('true, false, 90 or 270', turn, `${path}: ${show(name)}.rotate`)
  const rotated = turn !== 'false' && turn !== '0'
  const [index = -1] = readNumbers(block, 'index', 1, readNumber) ?? []
  return {
    name: readName(index < 0 ? name : `${name}_${index}`, path),
    page,
    rect: { x, y, width: rotated ? height : width, height: rotated ? width : height },
    rotated,
    counterclockwise: (rotated && turn !== '270') || undefined,
    // libGDX measures from the bottom.
    trim: { x: left, y: size.height - height - bottom, width, height },
    size,
  }
}

/** Reads a libGDX atlas, in the old layout with `xy` and `size` or the new one with `bounds`. */
export function readGdxAtlas(text: string): Atlas {
  const pages: SheetPage[] = []
  const frames: AtlasFrame[] = []
  for (const block of readBlocks(text)) {
    const placed = block.fields.has('bounds') || block.fields.has('xy')
    if (block.isPage && !placed) checkLimit(block.path, 'pages', pages.push(readPage(block)))
    else if (pages.length) frames.push(readRegion(block, pages.length - 1))
    else fail(block.path, `the region ${show(block.name)} comes before the name of any image`)
  }
  return { pages, frames, links: [] }
}
