// The fox's pictures, as SVG. Each has its bone at the origin, and y points down. `box` is left, top, width, height.
const INK = '#2b1b33'
const CREAM = ['#fff3dc', '#ecd0ae']
const JACKET = ['#2fa7a0', '#1f7c84']
const TROUSERS = ['#4a4f86', '#383a69']
const LEATHER = ['#9a5b3c', '#74402f']
const STEEL = ['#e4e9f7', '#a5aecd']
const GOLD = ['#ffd25a', '#e9a23b']

/** The colours that differ from skin to skin, each as lit and shaded. */
export const COATS = {
  red: { fur: ['#fb8a34', '#dc6128'], tips: ['#5a3340', '#462838'], scarf: GOLD },
  arctic: { fur: ['#dfe9fb', '#aebde2'], tips: ['#6876ad', '#515c92'], scarf: ['#f2586b', '#c43a5c'] },
}

let clips = 0
const fill = (d, color) => `<path d="${d}" fill="${color}"/>`
const line = (d, width = 3.5, color = INK) =>
  `<path d="${d}" fill="none" stroke="${color}" stroke-width="${width}" stroke-linecap="round" stroke-linejoin="round"/>`
const oval = (x, y, rx, ry = rx) => `M${x - rx},${y}a${rx},${ry} 0 1 0 ${2 * rx},0a${rx},${ry} 0 1 0 ${-2 * rx},0Z`
/** A limb along x, with a radius at each end. */
const capsule = (length, from, to) =>
  `M0,${-from}L${length},${-to}a${to},${to} 0 0 1 0,${2 * to}L0,${from}a${from},${from} 0 0 1 0,${-2 * from}Z`

/** An outlined shape, shaded on the side away from `light`, with `details` drawn inside it. */
function solid(d, [lit, shaded], details = '', light = [3, -5]) {
  const id = `clip${clips++}`
  const body = `${fill(d, shaded)}<g transform="translate(${light})">${fill(d, lit)}</g>${details}`
  return `<clipPath id="${id}"><path d="${d}"/></clipPath><g clip-path="url(#${id})">${body}</g>${line(d)}`
}

const eye = (x, y, rx, ry) => fill(oval(x, y, rx, ry), INK) + fill(oval(x + rx * 0.3, y - ry * 0.4, rx * 0.42), '#fff')

function burst(size, points) {
  const star = (scale) =>
    Array.from({ length: points * 2 }, (_, i) => {
      const angle = (i * Math.PI) / points
      const radius = size * scale * (i % 2 ? 0.45 : 1)
      return `${i ? 'L' : 'M'}${size * 0.6 + Math.cos(angle) * radius * 1.3},${Math.sin(angle) * radius}`
    }).join('')
  return { box: [-24, -32, 84, 64], svg: fill(star(1), '#58e0ff') + fill(star(0.62), '#fff') }
}

/** The pictures that all skins share. */
export const SHARED = {
  shadow: { box: [-62, -13, 124, 26], svg: fill(oval(0, 0, 58, 10), '#14122b55') },
  jacket: {
    box: [-38, -86, 78, 106],
    svg: solid(
      'M-22,-70C-12,-82 16,-82 25,-68C33,-48 35,-20 31,2C26,17 -24,17 -30,2C-33,-22 -31,-50 -22,-70Z',
      JACKET,
      fill('M10,-82C8,-50 12,-30 12,-8L26,-8C30,-30 27,-55 20,-82Z', CREAM[0]) +
        line('M10,-82C8,-50 12,-30 12,-8M26,-8C30,-30 27,-55 20,-82', 2.5) +
        fill('M-40,-4H40V22H-40Z', TROUSERS[0]) +
        solid('M-40,-14Q0,-6 40,-14V-3Q0,5 -40,-3Z', LEATHER, '', [0, -3]) +
        solid('M12,-13h14v14h-14Z', GOLD, '', [1, -3]),
      [6, -2],
    ),
  },
  thigh: { box: [-19, -19, 79, 38], svg: solid(capsule(44, 15, 11.5), TROUSERS) },
  shin: {
    box: [-15, -16, 71, 32],
    svg:
      solid(capsule(42, 11, 9), TROUSERS) +
      solid('M19,-11L44,-10Q54,0 44,10L19,11Z', LEATHER) +
      solid('M14,-13h10v26h-10Z', CREAM, '', [0, -5]),
  },
  boot: {
    box: [-18, -14, 58, 34],
    svg: solid(
      'M-11,-6Q0,-13 10,-6C22,-7 36,-2 35,15H-13Q-15,4 -11,-6Z',
      LEATHER,
      fill('M-20,10H40V20H-20Z', INK) + line('M17,-1Q24,-1 28,3', 2.5, '#c98a5c'),
    ),
  },
  sleeve: { box: [-16, -16, 62, 32], svg: solid(capsule(32, 12, 9.5), JACKET) },
  cuff: { box: [-13, -14, 51, 28], svg: solid(capsule(24, 9, 8.5), JACKET) + solid('M18,-10.5h9v21h-9Z', CREAM) },
  blaster: {
    box: [-16, -34, 84, 54],
    svg:
      solid('M2,-10L14,-10L11,15L-1,13Z', LEATHER) +
      solid('M-2,-22L-9,-30L14,-24Z', GOLD) +
      solid('M36,-18h18v10h-18Z', STEEL) +
      solid('M-4,-23C8,-28 30,-27 40,-20V-6C30,0 8,1 -4,-4Q-14,-13 -4,-23Z', STEEL) +
      solid('M52,-22Q63,-22 63,-13Q63,-4 52,-4Z', GOLD),
  },
  glow: { box: [8, -22, 30, 16], svg: fill('M15,-18h16a4,4 0 0 1 0,8h-16a4,4 0 0 1 0,-8Z', '#fff') },
  flash1: burst(20, 4),
  flash2: burst(27, 6),
  flash3: burst(13, 5),
  'eyes-open': {
    box: [0, -84, 56, 44],
    svg: eye(15, -56, 7, 10.5) + eye(43, -59, 5, 9.5) + line('M6,-74Q13,-79 21,-75M38,-76Q42,-79 46,-76', 3),
  },
  'eyes-shut': { box: [0, -68, 56, 22], svg: line('M7,-54Q15,-63 23,-54M38,-57Q43,-65 48,-57', 4) },
  'eyes-tight': { box: [0, -72, 56, 30], svg: line('M8,-65L22,-56L8,-49M48,-67L38,-59L48,-53', 4) },
  'mouth-smile': { box: [20, -36, 52, 20], svg: line('M29,-29Q44,-17 66,-27M26,-27L31,-32', 3) },
  'mouth-open': {
    box: [22, -38, 50, 32],
    svg: solid(
      'M29,-31Q46,-24 64,-29C60,-8 34,-6 29,-31Z',
      ['#7a2742', '#7a2742'],
      fill(oval(44, -13, 11, 7), '#ff8a94'),
    ),
  },
}

/** The pictures of one skin. */
export function coatParts({ fur, tips, scarf }) {
  return {
    head: {
      box: [-68, -102, 162, 110],
      svg:
        solid(
          'M-46,-52C-46,-84 -20,-98 8,-96C34,-95 51,-80 54,-58C62,-51 74,-49 83,-47C85,-29 66,-11 40,-5C20,1 -10,2 -28,-5L-53,-8L-45,-19L-63,-28L-47,-38Z',
          fur,
          fill('M-66,-30C-40,-26 -22,-48 0,-42C24,-34 50,-38 90,-44V10H-66Z', CREAM[1]) +
            fill('M-52,-29C-34,-32 -22,-48 0,-42C24,-34 50,-38 90,-44C70,-8 0,2 -38,-15Z', CREAM[0]) +
            fill(oval(4, -34, 9, 5), '#ff8a9466'),
          [6, -3],
        ) +
        fill('M72,-51Q82,-55 89,-49Q89,-40 82,-38Q73,-42 72,-51Z', INK) +
        fill(oval(82, -49, 3, 1.5), '#fff9'),
    },
    ear: {
      box: [-28, -66, 56, 84],
      svg: solid(
        'M-21,10C-27,-16 -18,-44 -3,-61C14,-44 25,-18 22,8Q0,18 -21,10Z',
        fur,
        fill('M-30,-30L-12,-38L-3,-33L8,-40L30,-34V-70H-30Z', tips[0]) +
          fill('M-8,12C-11,-4 -6,-18 1,-28C10,-16 14,-4 13,12Z', CREAM[0]),
        [6, 0],
      ),
    },
    paw: {
      box: [-9, -18, 32, 33],
      svg: solid('M-3,-8Q2,-16 8,-10C22,-11 23,11 8,11C-3,12 -7,2 -3,-8Z', tips) + line('M12,-3h6M12,4h5', 2),
    },
    tail: {
      box: [-10, -40, 150, 80],
      svg: solid(
        'M-4,-7C24,-12 40,-36 76,-35C104,-34 122,-16 136,4C118,4 112,30 76,33C42,35 24,12 -4,8Z',
        fur,
        fill('M92,-40L84,-22L98,-16L86,-2L99,5L87,18L96,40H145V-40Z', CREAM[0]),
        [0, 9],
      ),
    },
    collar: {
      box: [-36, -20, 76, 42],
      svg: solid(
        'M-27,-13Q2,-4 30,-13C38,-6 36,6 28,11Q2,21 -26,9C-33,3 -33,-8 -27,-13Z',
        scarf,
        line('M-18,1Q2,9 22,3', 2.5, scarf[1]),
      ),
    },
    scarf: {
      box: [-8, -18, 100, 36],
      svg: solid(
        'M-3,-6C24,-10 56,-14 88,-13L78,-1L87,12C56,13 24,10 -3,6Z',
        scarf,
        line('M58,-16V16M68,-16V16', 4, CREAM[0]),
        [0, 6],
      ),
    },
  }
}
