/** Where two logs first differ by more than rounding, if they do. */
export function difference(a, b, path) {
  if (typeof a === 'number') {
    const tolerance = path.includes('moved') ? 0.02 : path.endsWith('tint') ? 0x010101 : 1e-6
    return Math.abs(a - b) <= tolerance ? undefined : `${path}: ${a} and ${b}`
  }
  if (typeof a !== 'object' || typeof b !== 'object') return a === b ? undefined : `${path}: ${JSON.stringify([a, b])}`
  for (const key of Object.keys({ ...a, ...b })) {
    const found = difference(a[key], b[key], `${path}.${key}`)
    if (found) return found
  }
}
