const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/**
 * Times each side's update, taking turns so that all see the same machine. A round is `updates` calls in a row, so a
 * side's garbage collections count against it. Gives each side's median round, in milliseconds per update.
 * `between` runs after every call and is not timed.
 */
export function race(sides, { rounds = 25, updates = 10, warmUp = 8, between } = {}) {
  const times = Object.fromEntries(Object.keys(sides).map((name) => [name, []]))
  for (let round = -warmUp; round < rounds; round++) {
    for (const [name, update] of Object.entries(sides)) {
      let total = 0
      for (let i = 0; i < updates; i++) {
        const start = performance.now()
        update()
        total += performance.now() - start
        between?.()
      }
      if (round >= 0) times[name].push(total / updates)
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]))
}

/** Throws unless the two functions give the same number, within `tolerance`, for each index below `count`. */
export function agree(what, count, ours, theirs, tolerance = 0) {
  for (let i = 0; i < count; i++) {
    if (!(Math.abs(ours(i) - theirs(i)) <= tolerance)) {
      throw new Error(`The two sides disagree on ${what} ${i}: ours is ${ours(i)}, theirs is ${theirs(i)}.`)
    }
  }
}

/** A repeatable `Math.random`. */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32
}
