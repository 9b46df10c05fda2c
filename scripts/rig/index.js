// Writes the demos' rigged fox into demos/public/spine: one atlas, and the skeleton for Spine 4.2 and for 4.3.
// Chromium draws the pictures.
import { mkdirSync, writeFileSync } from 'node:fs'
// The package's main file exports nothing in Node.
import { MaxRectsPacker } from 'maxrects-packer/dist/maxrects-packer.mjs'
import { launchChromium } from '../../test/support/chromium.js'
import { bones, ik, physics, skins, slots } from './body.js'
import { animations, events } from './moves.js'
import { coatParts, COATS, SHARED } from './parts.js'

const FOLDER = new URL('../../demos/public/spine/', import.meta.url)
/** Pixels of the atlas for each unit of the skeleton. */
const DENSITY = 2
const PADDING = 8

const parts = { ...SHARED }
for (const [coat, colors] of Object.entries(COATS)) {
  for (const [name, part] of Object.entries(coatParts(colors))) parts[`${coat}/${name}`] = part
}

function pack() {
  const packer = new MaxRectsPacker(1024, 1024, PADDING, { border: PADDING })
  packer.addArray(
    Object.entries(parts).map(([path, part]) => ({
      path,
      part,
      width: part.box[2] * DENSITY,
      height: part.box[3] * DENSITY,
    })),
  )
  if (packer.bins.length > 1) throw new Error('The pictures do not fit on one page.')
  return packer.bins[0]
}

async function draw({ width, height, rects }) {
  const pictures = rects.map(
    ({ x, y, width, height, part }) =>
      `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${part.box.join(' ')}">${part.svg}</svg>`,
  )
  const browser = await launchChromium()
  try {
    const page = await browser.newPage({ viewport: { width, height } })
    await page.setContent(`<body style="margin:0"><svg width="${width}" height="${height}">${pictures.join('')}</svg>`)
    return await page.screenshot({ omitBackground: true })
  } finally {
    await browser.close()
  }
}

function atlas({ width, height, rects }) {
  const regions = rects.map((rect) => `${rect.path}\nbounds: ${[rect.x, rect.y, rect.width, rect.height]}\n`)
  return `fox.png\nsize: ${width},${height}\nfilter: MipMapLinearLinear,Linear\n${regions.join('')}`
}

/** 4.2 has a list for each type of constraint, and numbers them. 4.3 has one list, in order. */
const CONSTRAINTS = {
  4.2: {
    ik: ik.map((constraint, order) => ({ ...constraint, order })),
    physics: physics.map((constraint, i) => ({ ...constraint, order: ik.length + i })),
  },
  4.3: {
    constraints: Object.entries({ ik, physics }).flatMap(([type, list]) =>
      list.map((constraint) => ({ type, ...constraint })),
    ),
  },
}

const page = pack()
mkdirSync(FOLDER, { recursive: true })
writeFileSync(new URL('fox.png', FOLDER), await draw(page))
writeFileSync(new URL('fox.atlas', FOLDER), atlas(page))
for (const [version, constraints] of Object.entries(CONSTRAINTS)) {
  const skeleton = { spine: `${version}.00`, x: -160, y: -10, width: 256, height: 335 }
  const json = { skeleton, bones, slots, ...constraints, skins: skins(parts), events, animations }
  writeFileSync(new URL(`fox-${version}.json`, FOLDER), `${JSON.stringify(json)}\n`)
}
