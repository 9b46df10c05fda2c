import { expected, optional, readIndex, readList, readName, readObject } from '../fields'
import { checkLimit, fail } from '../problems'

/** A named range of a source file's timeline, both ends included. */
export interface Tag {
  readonly name: string
  readonly path: string
  readonly from: number
  readonly to: number
  readonly reverse: boolean
  readonly pingpong: boolean
  /** Passes, where each leg of a ping-pong is one. 0 is endless. */
  readonly repeat: number
}

function readTag(value: unknown, path: string): Tag {
  const fields = readObject(value, path)
  const from = readIndex(fields.from, `${path}.from`)
  const to = readIndex(fields.to, `${path}.to`)
  if (to < from) fail(path, `it ends at frame ${to}, before its start at ${from}`)
  const direction = readName(fields.direction ?? 'forward', `${path}.direction`).replace(/[\s_-]/g, '')
  if (!/^(forward|reverse|pingpong(reverse)?)$/i.test(direction)) {
    expected('forward, reverse, pingpong or pingpong_reverse', fields.direction, `${path}.direction`)
  }
  return {
    name: readName(fields.name, `${path}.name`),
    path,
    from,
    to,
    reverse: /reverse/i.test(direction),
    pingpong: /pingpong/i.test(direction),
    repeat: optional(readIndex, fields.repeat === '' ? null : fields.repeat, `${path}.repeat`) ?? 0,
  }
}

export function readTags(value: unknown): Tag[] {
  const tags = readList(value, 'meta.frameTags', readTag)
  checkLimit('meta.frameTags', 'states', tags.length)
  return tags
}

/**
 * Splits tags by source file. Each file's are listed by their start, the longer first, so a step back begins another
 * file. An equal start may be either a nested tag or another file's; `nested` says which to assume.
 */
export function splitByFile(tags: readonly Tag[], nested: boolean): Tag[][] {
  const files: Tag[][] = []
  tags.forEach((tag, i) => {
    const last = tags[i - 1]
    if (!last || tag.from < last.from || (tag.from === last.from && !(nested && tag.to <= last.to))) files.push([])
    files[files.length - 1].push(tag)
  })
  return files
}

/** The last frame that any of the tags reaches. */
export function reach(tags: readonly Tag[]): number {
  return tags.reduce((most, { to }) => Math.max(most, to), 0)
}
