/** A set of entities, one bit each. Systems visit it in order of id, so results do not depend on who joined first. */
export type EntitySet = Int32Array

export function include(set: EntitySet, eid: number): void {
  set[eid >> 5] |= 1 << eid
}

export function exclude(set: EntitySet, eid: number): void {
  set[eid >> 5] &= ~(1 << eid)
}

export function includes(set: EntitySet, eid: number): boolean {
  return (set[eid >> 5] & (1 << eid)) !== 0
}

/** The lowest member that is `from` or above, or −1. It looks no further than `to`, a multiple of 32. */
export function nextMember(set: EntitySet, from: number, to = 2 ** 30): number {
  const end = Math.min(to >> 5, set.length)
  let word = from >> 5
  if (word >= end) return -1
  let bits = set[word] & (-1 << from)
  while (bits === 0) {
    if (++word === end) return -1
    bits = set[word]
  }
  return (word << 5) + 31 - Math.clz32(bits & -bits)
}
