import { PNG } from 'pngjs'

const CELL = 16

/** An image of 16×16 cells, each with a square of its own colour in the middle. */
export function cellImage(name, columns, rows = 1) {
  const png = new PNG({ width: columns * CELL, height: rows * CELL })
  for (let y = 0; y < png.height; y++) {
    for (let x = 0; x < png.width; x++) {
      const inside = [x, y].every((each) => each % CELL >= 3 && each % CELL < CELL - 3)
      const color = [40 + Math.floor(x / CELL) * 25, 220 - Math.floor(y / CELL) * 40, 120, 255]
      if (inside) png.data.set(color, (y * png.width + x) * 4)
    }
  }
  return { name, data: PNG.sync.write(png) }
}

/** An Aseprite export and its image. `tags` gives each tag's number of frames, which last 0.1 s each. */
export function asepriteSheet(tags = Object.entries({ idle: 2, swing: 4 })) {
  const frames = []
  const frameTags = tags.map(([name, count]) => {
    const from = frames.length
    for (let i = from; i < from + count; i++) {
      frames.push({ filename: `block ${i}.aseprite`, frame: { x: i * CELL, y: 0, w: CELL, h: CELL }, duration: 100 })
    }
    return { name, from, to: frames.length - 1, direction: 'forward' }
  })
  const meta = {
    app: 'https://www.aseprite.org/',
    image: 'block.png',
    size: { w: frames.length * CELL, h: CELL },
    frameTags,
  }
  return [{ name: 'block.json', data: JSON.stringify({ frames, meta }) }, cellImage('block.png', frames.length)]
}
