import { type Atlas, checkInside } from './atlas'
import { parseSheetJson, readJsonAtlas } from './json-atlas'
import { fail, inFile } from './problems'

export function isXml(content: unknown): content is string {
  return typeof content === 'string' && /^\s*</.test(content)
}

/** Reads one file's text or parsed JSON. The XML reader is handed in, so that a bundle can leave it out until needed. */
export function readAtlas(content: unknown, file: string | undefined, readXml?: (text: string) => Atlas): Atlas {
  return inFile(file, () => {
    const atlas =
      readXml && isXml(content)
        ? readXml(content)
        : readJsonAtlas(typeof content === 'string' ? parseSheetJson(content) : content)
    if (!atlas.frames.length) fail('frames', 'the sheet has no frames')
    for (const frame of atlas.frames) checkInside(frame, atlas.pages[frame.page].size)
    return { ...atlas, file }
  })
}
