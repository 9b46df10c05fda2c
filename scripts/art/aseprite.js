// Trims and packs frames, and writes them as Aseprite exports a sheet.
import { writeFileSync } from 'node:fs'
// The package's main file is not an ES module, though it says so.
import { MaxRectsPacker } from 'maxrects-packer/dist/maxrects-packer.mjs'
import { PNG } from 'pngjs'

export function writePng(file, { width, height, pixels }) {
  const png = new PNG({ width, height })
  pixels.forEach((pixel, i) => png.data.writeUInt32BE(pixel, i * 4))
  writeFileSync(file, PNG.sync.write(png, { filterType: 0, deflateStrategy: 0 }))
}

function trim({ width, height, pixels }) {
  let [left, top, right, bottom] = [width, height, 0, 0]
  pixels.forEach((pixel, i) => {
    if (pixel === 0) return
    const [x, y] = [i % width, Math.floor(i / width)]
    ;[left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)]
  })
  return { x: left, y: top, w: right - left + 1, h: bottom - top + 1 }
}

/** Gives the page, and for each image where it went and what was kept of it. */
function pack(images) {
  const cuts = images.map((image) => ({ image, kept: trim(image) }))
  const places = cuts.map(({ kept }) => ({ width: kept.w, height: kept.h }))
  const packer = new MaxRectsPacker(1024, 2048, 2, { pot: false, border: 1 })
  packer.addArray([...places])
  const [{ width, height }, overflow] = packer.bins
  if (overflow) throw new Error('The frames do not fit on one page.')
  const pixels = new Uint32Array(width * height)
  const rectangles = cuts.map(({ image, kept }, i) => {
    const { x, y } = places[i]
    for (let row = 0; row < kept.h; row++) {
      const start = (kept.y + row) * image.width + kept.x
      pixels.set(image.pixels.subarray(start, start + kept.w), (y + row) * width + x)
    }
    return { frame: { x, y, w: kept.w, h: kept.h }, rotated: false, trimmed: true, spriteSourceSize: kept }
  })
  return { page: { width, height, pixels }, rectangles }
}

/** A key holds until the next, and an empty one hides the slice. */
function hitboxKeys(frames) {
  const hidden = { x: 0, y: 0, w: 0, h: 0 }
  return frames.flatMap(({ hitbox }, frame) =>
    hitbox || frames[frame - 1]?.hitbox ? [{ frame, bounds: hitbox ?? hidden }] : [],
  )
}

function muzzleKeys(frames) {
  return frames.flatMap(({ muzzle }, frame) => {
    if (muzzle) return [{ frame, bounds: { x: muzzle[0], y: muzzle[1], w: 1, h: 1 }, pivot: { x: 0, y: 0 } }]
    return frames[frame - 1]?.muzzle ? [{ frame, bounds: { x: 0, y: 0, w: 0, h: 0 } }] : []
  })
}

/** `tags` maps a name to its frames, each `{ image, duration, marker?, hitbox?, muzzle? }`. */
export function writeSheet(folder, name, { width, height, pivot }, tags) {
  const frames = Object.values(tags).flat()
  const { page, rectangles } = pack(frames.map((frame) => frame.image))
  const hitboxes = hitboxKeys(frames)
  const muzzles = muzzleKeys(frames)
  const pivotKey = { frame: 0, bounds: { x: 0, y: 0, w: width, h: height }, pivot: { x: pivot[0], y: pivot[1] } }
  const sheet = {
    frames: frames.map(({ duration }, i) => ({
      filename: `${name} ${i}.aseprite`,
      ...rectangles[i],
      sourceSize: { w: width, h: height },
      duration,
    })),
    meta: {
      app: 'bitecs-animation scripts/art, in the format of Aseprite',
      image: `${name}.png`,
      format: 'RGBA8888',
      size: { w: page.width, h: page.height },
      scale: '1',
      frameTags: Object.entries(tags).map(([tag, own]) => {
        const from = frames.indexOf(own[0])
        return { name: tag, from, to: from + own.length - 1, direction: 'forward' }
      }),
      layers: [
        {
          name: 'art',
          opacity: 255,
          blendMode: 'normal',
          cels: frames.flatMap(({ marker }, frame) => (marker ? [{ frame, data: marker }] : [])),
        },
      ],
      slices: [
        { name: 'pivot', keys: [pivotKey] },
        ...(hitboxes.length > 0 ? [{ name: 'hitbox', keys: hitboxes }] : []),
        ...(muzzles.length > 0 ? [{ name: 'muzzle', keys: muzzles }] : []),
      ],
    },
  }
  writePng(new URL(`${name}.png`, folder), page)
  writeFileSync(new URL(`${name}.json`, folder), `${JSON.stringify(sheet).replace(/\{"(filename|name)"/g, '\n$&')}\n`)
}
