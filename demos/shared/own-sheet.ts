import { loadSheet } from 'bitecs-animation/pixi'
import { gridSheet, type GridLayout } from 'bitecs-animation/sheets'
import { type Art, withDirections } from './art'
import { byId, element } from './dom'

const NEEDED = ['idle', 'walk', 'slash']
const FEET = { x: 0.5, y: 0.8 }

/**
 * The sheet that the page's address names, if any: `?sheet=<URL>`, or `?grid=<a gridSheet layout as JSON>`. A sheet
 * that cannot be used is explained in the panel, and the demo goes on with its own art.
 */
export async function loadOwnSheet(): Promise<Art | undefined> {
  const query = new URLSearchParams(location.search)
  const [url, layout] = [query.get('sheet'), query.get('grid')]
  if (!url && !layout) return undefined
  try {
    const grid = layout && gridSheet({ anchor: FEET, ...(JSON.parse(layout) as GridLayout) })
    const art = withDirections(await (grid ? loadSheet(grid) : loadSheet(url ?? '', { anchor: FEET })))
    const missing = NEEDED.filter((name) => !Object.hasOwn(art.states, name))
    if (missing.length > 0)
      throw new Error(`It needs the states ${NEEDED.join(', ')}, and lacks ${missing.join(', ')}.`)
    return art
  } catch (error) {
    const message = `Your sheet was not used. ${error instanceof Error ? error.message : error}`
    byId('panel').append(element('p', { className: 'problem', role: 'alert' }, message))
    return undefined
  }
}

/** How much to magnify a sheet so that a small cell stands about as tall as the knight. */
export function scaleFor({ frames }: Art): number {
  return frames[0].size.height <= 32 ? 2 : 1
}
