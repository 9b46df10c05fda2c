export function round(amount: number, places = 3): number {
  return +amount.toFixed(places) + 0
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value))
}

/** Reads a typed number, with a point or a comma. */
export function parseNumber(text: string): number {
  const number = text.trim() ? Number(text.replace(',', '.')) : NaN
  if (!Number.isFinite(number)) throw new Error(`"${text}" is not a number.`)
  return number
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i)
}
