/** A state that reddens a fighter who is hit, on a layer named `effect`. */
export const flash = {
  layer: 'effect',
  wrap: 'hold',
  startTime: 0,
  fadeOut: 0.25,
  length: 0.08,
  curves: { tint: [[0, '#ff5050']] },
} as const
