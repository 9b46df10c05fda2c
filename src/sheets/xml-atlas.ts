import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml'
import { show } from '../../components/suggest'
import type { Atlas, AtlasFrame } from './atlas'
import { lineAt } from './decode'
import { optional, readFlag, readLength, readName, readNumber, readPath, readPositive } from './fields'
import { animateDigits, splitName } from './names'
import { otherXml } from './other-formats'
import { checkLimit, fail } from './problems'
import type { Point } from './sheet'

/** The position of the `>` that ends the tag or comment at `start`, or −1. */
function endOfTag(text: string, start: number): number {
  if (text.startsWith('<!--', start)) return text.indexOf('-->', start)
  if (text.startsWith('<![CDATA[', start)) return text.indexOf(']]>', start)
  for (let i = start; i >= 0 && i < text.length; i++) {
    if (text[i] === '>') return i
    if ((text[i] === '"' || text[i] === "'") && (i = text.indexOf(text[i], i + 1)) < 0) break
  }
  return -1
}

/** The parser recurses and builds a whole tree, so depth and count are checked before it runs. */
function checkShape(text: string): void {
  let depth = 0
  let elements = 0
  let nodes = 0
  for (let start = text.indexOf('<'); start >= 0;) {
    const end = endOfTag(text, start)
    if (end < 0) return
    checkLimit('', 'objects, lists or elements in a file', ++nodes)
    if (text[start + 1] === '/') depth--
    else if (!'!?'.includes(text[start + 1])) {
      checkLimit('', 'frames', elements++)
      if (text[end - 1] !== '/') checkLimit('', 'levels of nesting', ++depth)
    }
    start = text.indexOf('<', end)
  }
}

/** Adobe Animate writes a symbol's name as it is, with any `<` or `&`. */
function escapeValues(text: string): string {
  return text.replace(/=\s*("[^"\n]*"|'[^'\n]*')/g, (value) =>
    value.replace(/&(?!#?\w+;)/g, '&amp;').replaceAll('<', '&lt;'),
  )
}

function parseRoot(text: string): XmlElement | null {
  checkShape(text)
  try {
    // XML allows nothing before the declaration, but free-tex-packer puts a comment there. Lines keep their numbers.
    const declaration = /<\?xml\s[^<>]*>/
    return parseXml(escapeValues(text).replace(declaration, (found) => found.replace(/\S/g, ' '))).root
  } catch (error) {
    if (text.includes('<TextureAtlas') && !/<\/TextureAtlas\s*>/.test(text)) {
      fail(lineAt(text, text.length), 'the XML ends too early; the file is cut off')
    }
    const place = error instanceof XmlError ? `line ${error.line}` : ''
    return fail(place, `not valid XML (${(error as Error).message.split('\n')[0].slice(0, 200)})`)
  }
}

/** `pivots` holds each clip's latest pivot, in pixels: Adobe Animate writes it on the first frame only. */
function readSubTexture(
  { attributes }: XmlElement,
  index: number,
  digits: number | undefined,
  pivots: Map<string, Point>,
): AtlasFrame {
  const name = readName(attributes.name, `SubTexture[${index}].name`)
  const path = `SubTexture[${show(name)}]`
  const length = (key: string) => readLength(attributes[key], `${path}.${key}`)
  const number = (key: string) => optional(readNumber, attributes[key], `${path}.${key}`) ?? 0

  const rect = { x: length('x'), y: length('y'), width: length('width'), height: length('height') }
  const rotated = optional(readFlag, attributes.rotated, `${path}.rotated`) ?? false
  const width = rotated ? rect.height : rect.width
  const height = rotated ? rect.width : rect.height
  const size = {
    width: number('frameWidth') ? length('frameWidth') : width,
    height: number('frameHeight') ? length('frameHeight') : height,
  }

  const { stem } = splitName(name, digits)
  if ((attributes.pivotX ?? attributes.pivotY) !== undefined) {
    pivots.set(stem, { x: number('pivotX'), y: number('pivotY') })
  }
  const pivot = pivots.get(stem)
  const hasArea = Math.min(size.width, size.height) >= 1
  return {
    name,
    page: 0,
    rect,
    rotated,
    trim: { x: 0 - number('frameX'), y: 0 - number('frameY'), width, height },
    size,
    anchor: pivot && hasArea ? { x: pivot.x / size.width, y: pivot.y / size.height } : undefined,
    digits,
  }
}

/** Reads Starling's (Sparrow's) XML. */
export function readXmlAtlas(text: string): Atlas {
  const root = parseRoot(text)
  if (root?.name !== 'TextureAtlas')
    fail('', `expected a TextureAtlas element, found ${show(root?.name)}${otherXml(root?.name)}`)
  const { imagePath, scale } = root.attributes
  const width = optional(readLength, root.attributes.width, 'TextureAtlas.width')
  const height = optional(readLength, root.attributes.height, 'TextureAtlas.height')
  const page = {
    image: optional(readPath, imagePath, 'TextureAtlas.imagePath'),
    size: width && height ? { width, height } : undefined,
    scale: optional(readPositive, scale, 'TextureAtlas.scale'),
  }
  const pivots = new Map<string, Point>()
  const elements = root.children.filter(
    (child): child is XmlElement => child instanceof XmlElement && child.name === 'SubTexture',
  )

  const digits = animateDigits(elements.map(({ attributes }) => attributes.name ?? ''))
  const frames = elements.map((element, i) => readSubTexture(element, i, digits[i], pivots))
  if (!frames.length) fail('TextureAtlas', 'it has no SubTexture elements; export as Starling or Sparrow')
  return { pages: [page], frames, links: [] }
}
