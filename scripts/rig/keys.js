// Turns lists of poses into Spine's timelines, with smooth Bézier curves between the keys.
import { round } from './body.js'

const FIELDS = { rotate: ['value'], translate: ['x', 'y'], scale: ['x', 'y'] }

/** The slope at key `i` of one value. It is flat at a turning point, and at the ends unless the keys loop. */
function slope(keys, i, field, loops) {
  const last = keys.length - 1
  if (!loops && (i === 0 || i === last)) return 0
  const [a, b] = i === 0 ? [keys[last - 1], keys[last]] : [keys[i - 1], keys[i]]
  const [c, d] = i === last ? [keys[0], keys[1]] : [keys[i], keys[i + 1]]
  const [before, after] = [(b[field] - a[field]) / (b[0] - a[0]), (d[field] - c[field]) / (d[0] - c[0])]
  return before * after > 0 ? (2 * before * after) / (before + after) : 0
}

function timeline(kind, keys, loops) {
  return keys.map((key, i) => {
    const next = keys[i + 1]
    const values = Object.fromEntries(FIELDS[kind].map((name, field) => [name, round(key[field + 1])]))
    if (!next) return { time: round(key[0]), ...values }
    const third = (next[0] - key[0]) / 3
    const curve = FIELDS[kind].flatMap((_, field) => [
      key[0] + third,
      key[field + 1] + slope(keys, i, field + 1, loops) * third,
      next[0] - third,
      next[field + 1] - slope(keys, i + 1, field + 1, loops) * third,
    ])
    return { time: round(key[0]), ...values, curve: curve.map(round) }
  })
}

/**
 * Bone timelines through `[time, pose]` pairs. A pose has degrees under `bone`, and pairs under `bone.translate` and
 * `bone.scale`. It need not name every bone.
 */
export function through(poses, loops = false) {
  const bones = {}
  for (const name of new Set(poses.flatMap(([, pose]) => Object.keys(pose)))) {
    const [bone, kind = 'rotate'] = name.split('.')
    const keys = poses.filter(([, pose]) => name in pose).map(([time, pose]) => [time, pose[name]].flat())
    const still = keys.every((key) => key.every((value, field) => field === 0 || value === keys[0][field]))
    bones[bone] = { ...bones[bone], [kind]: timeline(kind, still ? keys.slice(0, 1) : keys, loops) }
  }
  return bones
}

/** Bone timelines for one lap of `pose(phase)`, with the phase from 0 to 1. */
export function cycle(seconds, keys, pose) {
  return through(
    Array.from({ length: keys + 1 }, (_, i) => [(seconds * i) / keys, pose((i % keys) / keys)]),
    true,
  )
}

/** A slot's attachments, from `[time, name]` pairs. */
export const shows = (...keys) => ({ attachment: keys.map(([time, name]) => ({ time, name })) })

/** Colour keys, from `[time, hex]` pairs. */
export const colors = (...keys) => keys.map(([time, color]) => ({ time, color }))
