import { Container, Graphics, Texture, TilingSprite } from 'pixi.js'

/** Each band repeats after this many units. */
const PERIOD = 1600
const WIDTH = 4000

type Pen = OffscreenCanvasRenderingContext2D

function paint(pen: Pen, color: string, path: string): void {
  pen.fillStyle = color
  pen.fill(new Path2D(path))
}

function hills(pen: Pen, color: string, base: number, waves: readonly (readonly [count: number, height: number])[]) {
  const y = (x: number) =>
    waves.reduce((sum, [n, size]) => sum + size * Math.sin((2 * Math.PI * n * x) / PERIOD + n), base)
  const ridge = Array.from({ length: PERIOD / 10 + 1 }, (_, i) => `L${i * 10},${y(i * 10)}`)
  paint(pen, color, `M0,999${ridge.join('')}V999Z`)
  return y
}

function pine(pen: Pen, color: string, x: number, y: number, size: number): void {
  for (const tier of [0, 1, 2]) {
    const half = size * (0.3 - tier * 0.065)
    paint(pen, color, `M${x - half},${y - tier * size * 0.26}h${2 * half}l${-half},${-size * 0.5}Z`)
  }
}

/** Bands from far to near: how fast each passes, its top and height about the ground, and its picture. */
const BANDS: readonly (readonly [pace: number, top: number, height: number, draw: (pen: Pen) => void])[] = [
  [
    0.03,
    -560,
    200,
    (pen) => {
      for (const [x, y] of [
        [150, 120],
        [640, 180],
        [1180, 90],
      ]) {
        paint(pen, '#f4fbff', `M${x},${y}a26,26 0 0 1 18,-44a48,48 0 0 1 92,-6a34,34 0 0 1 52,14a19,19 0 0 1 6,36Z`)
      }
    },
  ],
  [
    0.08,
    -380,
    380,
    (pen) =>
      hills(pen, '#a5cfe6', 130, [
        [2, 60],
        [5, 28],
        [11, 7],
      ]),
  ],
  [
    0.3,
    -330,
    330,
    (pen) => {
      const y = hills(pen, '#86c5b4', 210, [
        [1, 26],
        [3, 18],
      ])
      for (const x of [90, 170, 230, 560, 620, 900, 1130, 1200, 1270, 1480])
        pine(pen, '#6db3a6', x, y(x) + 14, 110 + (x % 70))
    },
  ],
  [
    1,
    -44,
    170,
    (pen) => {
      hills(pen, '#6fbf5f', 8, [
        [8, 3],
        [20, 2],
      ])
      hills(pen, '#e9cf9b', 28, [[5, 2]])
      hills(pen, '#58ab55', 78, [
        [7, 4],
        [25, 2],
      ])
      for (let x = 30; x < PERIOD - 30; x += 97) {
        paint(pen, '#d3b47c', `M${x},${38 + (x % 31)}a7,3 0 1 0 0,-0.1Z`)
        paint(pen, '#47984c', `M${x},${108 + (x % 53)}l-5,-14l9,9l4,-15l4,15l9,-9l-5,14Z`)
      }
    },
  ],
]

/** A landscape with its ground at y = 0. Returns the function that scrolls it. */
export function addScenery(scene: Container): (distance: number) => void {
  scene.addChild(new Graphics().rect(-WIDTH / 2, 100, WIDTH, 2000).fill(0x58ab55))
  const bands = BANDS.map(([pace, y, height, draw]) => {
    const canvas = new OffscreenCanvas(PERIOD * 2, height * 2)
    const pen = canvas.getContext('2d') as Pen
    pen.scale(2, 2)
    draw(pen)
    const texture = Texture.from({ resource: canvas, resolution: 2 })
    // A unit is left off the top, where the filter would bring in the band's own bottom row.
    const band = new TilingSprite({
      texture,
      x: -WIDTH / 2,
      y,
      width: WIDTH,
      height: height - 2,
      tilePosition: { x: 0, y: -1 },
    })
    return { pace, band: scene.addChild(band) }
  })
  return (distance) => {
    for (const { pace, band } of bands) band.tilePosition.x = (-distance * pace) % PERIOD
  }
}
