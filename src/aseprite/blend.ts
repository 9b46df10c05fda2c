// Blending in whole numbers, rounded where Aseprite rounds, so that many layers do not drift from what the artist sees.
// A colour is `0xaabbggrr` with straight alpha.

/** Gives the colour, without alpha, that a mode makes of the backdrop's and the source's. */
type Mode = (back: number, source: number) => number
type Rgb = [number, number, number]

/** a × b / 255, rounded. */
export function scale(a: number, b: number): number {
  const product = a * b + 128
  return ((product >> 8) + product) >> 8
}

const divide = (a: number, b: number) => (a === 0 ? 0 : a >= b ? 255 : Math.floor((a * 255 + (b >> 1)) / b))
const screen = (b: number, s: number) => b + s - scale(b, s)
const hardLight = (b: number, s: number) => (s < 128 ? scale(b, 2 * s) : screen(b, 2 * s - 255))

function softLight(back: number, source: number): number {
  const [b, s] = [back / 255, source / 255]
  const lifted = b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b)
  return Math.round(255 * (b + (2 * s - 1) * (s <= 0.5 ? b * (1 - b) : lifted - b)))
}

function byChannel(mix: (back: number, source: number) => number): Mode {
  return (b, s) =>
    mix(b & 255, s & 255) | (mix((b >> 8) & 255, (s >> 8) & 255) << 8) | (mix((b >> 16) & 255, (s >> 16) & 255) << 16)
}

const luminosity = ([r, g, b]: Rgb) => 0.3 * r + 0.59 * g + 0.11 * b
const saturation = (colour: Rgb) => Math.max(...colour) - Math.min(...colour)

function withLuminosity(colour: Rgb, wanted: number): Rgb {
  const shift = wanted - luminosity(colour)
  let parts = colour.map((part) => part + shift) as Rgb
  const [l, least, most] = [luminosity(parts), Math.min(...parts), Math.max(...parts)]
  if (least < 0) parts = parts.map((part) => l + ((part - l) * l) / (l - least)) as Rgb
  if (most > 1) parts = parts.map((part) => l + ((part - l) * (1 - l)) / (most - l)) as Rgb
  return parts
}

/** Where two channels are equal, Aseprite may take one of them for both the least and the middle. So does this. */
function withSaturation(colour: Rgb, wanted: number): Rgb {
  const [r, g, b] = colour
  const least = r < Math.min(g, b) ? 0 : g < b ? 1 : 2
  const most = r > Math.max(g, b) ? 0 : g > b ? 1 : 2
  const middle = r > g ? (g > b ? 1 : r > b ? 2 : 0) : g > b ? (b > r ? 2 : 0) : 1
  const range = colour[most] - colour[least]
  const parts: Rgb = [r, g, b]
  parts[middle] = range && ((colour[middle] - colour[least]) * wanted) / range
  parts[most] = range && wanted
  parts[least] = 0
  return parts
}

function asWhole(mix: (back: Rgb, source: Rgb) => Rgb): Mode {
  const split = (colour: number): Rgb => [
    (colour & 255) / 255,
    ((colour >> 8) & 255) / 255,
    ((colour >> 16) & 255) / 255,
  ]
  return (back, source) => {
    const [r, g, b] = mix(split(back), split(source))
    return (255 * r) | ((255 * g) << 8) | ((255 * b) << 16)
  }
}

/** In the order of their numbers in a document. The first, normal, needs no function. */
export const BLEND_MODES: readonly (Mode | undefined)[] = [
  undefined,
  byChannel(scale), // multiply
  byChannel(screen),
  byChannel((b, s) => hardLight(s, b)), // overlay
  byChannel(Math.min), // darken
  byChannel(Math.max), // lighten
  byChannel((b, s) => divide(b, 255 - s)), // colour dodge
  byChannel((b, s) => 255 - divide(255 - b, s)), // colour burn
  byChannel(hardLight),
  byChannel(softLight),
  byChannel((b, s) => Math.abs(b - s)), // difference
  byChannel((b, s) => b + s - 2 * scale(b, s)), // exclusion
  asWhole((b, s) => withLuminosity(withSaturation(s, saturation(b)), luminosity(b))), // hue
  asWhole((b, s) => withLuminosity(withSaturation(b, saturation(s)), luminosity(b))), // saturation
  asWhole((b, s) => withLuminosity(s, luminosity(b))), // colour
  asWhole((b, s) => withLuminosity(b, luminosity(s))), // luminosity
  byChannel((b, s) => Math.min(b + s, 255)), // addition
  byChannel((b, s) => Math.max(b - s, 0)), // subtract
  byChannel(divide),
]

/** The mode of that number. Grey documents have none of the four that work on a whole colour. */
export function modeOf(number: number, grey: boolean): Mode | undefined {
  return grey && number >= 12 && number <= 15 ? undefined : BLEND_MODES[number]
}

/** One channel, `share` of `whole` of the way from the backdrop to the source. */
function over(back: number, source: number, shift: number, share: number, whole: number): number {
  const from = (back >> shift) & 255
  return (from + Math.trunc(((((source >> shift) & 255) - from) * share) / whole)) << shift
}

function lay(back: number, colour: number, share: number, alpha: number): number {
  return (
    over(back, colour, 0, share, alpha) | over(back, colour, 8, share, alpha) | over(back, colour, 16, share, alpha)
  )
}

function towards(from: number, to: number, amount: number): number {
  let colour = 0
  for (let shift = 0; shift < 24; shift += 8) {
    const part = (from >> shift) & 255
    colour |= (part + scale(((to >> shift) & 255) - part, amount)) << shift
  }
  return colour
}

/** Lays one pixel over another. The clearer the backdrop, the less the mode counts. */
export function blend(back: number, source: number, opacity: number, mode: Mode | undefined): number {
  const share = scale(source >>> 24, opacity)
  const backAlpha = back >>> 24
  if (share === 0) return back
  if (backAlpha === 0 || (share === 255 && !mode)) return (source & 0xffffff) | (share << 24)
  const alpha = share + backAlpha - scale(backAlpha, share)
  const plain = lay(back, source, share, alpha)
  if (!mode) return plain | (alpha << 24)
  const mixed = lay(back, mode(back, source), share, alpha)
  return towards(towards(plain, mixed, backAlpha), mixed, scale(backAlpha, share)) | (alpha << 24)
}
