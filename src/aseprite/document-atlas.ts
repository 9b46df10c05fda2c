import type { Atlas, AtlasFrame } from '../sheets/atlas'
import { addTo } from '../sheets/names'
import { boundsOf, packPictures, trimPicture } from '../sheets/pictures'
import { checkLimit, createBudget } from '../sheets/problems'
import type { LayerOptions, Rect } from '../sheets/sheet'
import { type Choice, chooseLayers } from './choose-layers'
import type { Cel, Document, Frame, Layer } from './document'
import { drawCel, drawPlan, planFrame, union } from './draw'
import { readDocument } from './read-document'

function celsOn({ cels }: Frame, layers: ReadonlySet<Layer>): Cel[] {
  return [...cels.values()].filter(({ layer }) => layers.has(layer))
}

/** Plans every frame and then every skin's, and refuses too much work before any is done. */
function planAll(document: Document, { drawn, skins, hitboxes, points }: Choice) {
  const { frames } = document
  checkLimit('', 'frames', frames.length * (1 + skins.length))
  const spendDrawn = createBudget('pixels drawn')
  const spendKept = createBudget('pixels in a document')
  for (const [, layers] of [...hitboxes, ...points]) {
    for (const frame of frames) for (const { width, height } of celsOn(frame, layers)) spendKept('', width * height)
  }
  return [drawn, ...skins.map(([, layers]) => layers)].flatMap((layers) =>
    frames.map((frame) => {
      const plan = planFrame(document, celsOn(frame, layers))
      spendKept('', plan.area.width * plan.area.height)
      spendDrawn('', plan.cost)
      return { frame, plan }
    }),
  )
}

/** The hitboxes and points that are drawn on layers of a frame. */
function readMarks(document: Document, frame: Frame, choice: Choice): Pick<AtlasFrame, 'hitboxes' | 'points'> {
  const measure = (named: Choice['points']) =>
    named.flatMap(([name, layers]): [string, Rect][] => {
      const bounds = celsOn(frame, layers).flatMap((cel) => boundsOf(drawCel(document, frame, cel)) ?? [])
      return bounds.length ? [[name, union(bounds)]] : []
    })
  const boxes = measure(choice.hitboxes)
  const centres = [...boxes, ...measure(choice.points)].map(([name, { x, y, width, height }]) => [
    name,
    { x: x + width / 2, y: y + height / 2 },
  ])
  return {
    hitboxes: boxes.length ? Object.fromEntries(boxes) : undefined,
    points: centres.length ? Object.fromEntries(centres) : undefined,
  }
}

/** The user data of cels, as an export lists it. */
function listLayers({ frames }: Document, { heard }: Choice) {
  const notes = new Map<Layer, object[]>()
  frames.forEach((each, frame) => {
    for (const { layer, content } of celsOn(each, heard)) {
      if (content.userData) addTo(notes, layer, { frame, data: content.userData })
    }
  })
  return [...notes].sort(([a], [b]) => a.index - b.index).map(([{ name }, cels]) => ({ name, cels }))
}

/** Draws a document, and describes the result as Aseprite's own export would. */
export function readDocumentAtlas(bytes: Uint8Array, options: LayerOptions): Atlas {
  const document = readDocument(bytes)
  const choice = chooseLayers(document.layers, options)
  const pictures = planAll(document, choice).map(({ frame, plan }) => trimPicture(drawPlan(document, frame, plan)))
  const { pages, frames } = packPictures(pictures, { width: document.width, height: document.height })
  const count = document.frames.length
  return {
    pages,
    frames: document.frames.map((frame, i) => ({
      ...frames[i],
      ...readMarks(document, frame, choice),
      duration: frame.duration,
    })),
    skins: choice.skins.map(([name], skin) => [
      name,
      document.frames.map((_, i) => ({ ...frames[(skin + 1) * count + i], name: `${i} (${name})` })),
    ]),
    links: [],
    aseprite: { frameTags: document.tags, slices: document.slices, layers: listLayers(document, choice) },
    timeline: true,
  }
}
