import {
  color32BitToUniform,
  type Container,
  createIndicesForQuads,
  Geometry,
  type Renderer,
  RendererType,
  State,
  Texture,
  type TextureSource,
  type WebGLRenderer,
  type WebGPURenderer,
} from 'pixi.js'
import { grownCapacity } from '../../../components/table'
import { type Frames, pageOf } from './frames'
import { Field, type Rows, startOf } from './rows'
import { PAGES_PER_DRAW } from './uniforms'
import { GlResources } from './webgl'
import { GpuResources } from './webgpu'

/** The rows from `start` up to `end`, drawn with this container's transform, colour and blend mode. */
export interface Span extends Container {
  readonly start: number
  readonly end: number
  readonly roundPixels: boolean
  /** The numbers of its draw calls, among those of the mesh. */
  readonly draws: number[]
}

/**
 * Static quads whose vertex shader fetches each row. Instancing would spare the buffers, but is many times slower under
 * software rendering. Everything here is a Pixi resource, so Pixi restores it after a lost context.
 */
export class CrowdMesh {
  readonly state = State.for2d()
  geometry: Geometry | undefined = undefined
  quads = 0
  gl: GlResources | undefined = undefined
  gpu: GpuResources | undefined = undefined
  /** How many draw calls have been given a number. */
  draws = 0
  /** The pages of the present draw call. */
  readonly pages: TextureSource[] = []
}

export function drawsMesh(renderer: Renderer): renderer is WebGLRenderer | WebGPURenderer {
  if (renderer.type === RendererType.WEBGL) return (renderer as WebGLRenderer).context.webGLVersion === 2
  return renderer.type === RendererType.WEBGPU
}

function quadsFor(mesh: CrowdMesh, count: number): Geometry {
  if (mesh.geometry && mesh.quads >= count) return mesh.geometry
  mesh.geometry?.destroy(true)
  mesh.quads = grownCapacity(count)
  const vertices = new Float32Array(mesh.quads * 4)
  for (let i = 0; i < vertices.length; i++) vertices[i] = i
  return (mesh.geometry = new Geometry({
    attributes: { aVertex: { buffer: vertices, format: 'float32' } },
    indexBuffer: createIndicesForQuads(mesh.quads, new Uint32Array(mesh.quads * 6)),
  }))
}

/** Fills `slots` with the pages of as many rows from `start` on as one draw call can take, and returns where they end. */
function choosePages(slots: Float32Array, rows: Rows, frames: Frames, start: number, end: number): number {
  slots.fill(-1)
  if (frames.pages.length <= PAGES_PER_DRAW) {
    for (let page = 0; page < frames.pages.length; page++) slots[page] = page
    return end
  }
  for (let row = start, used = 0, codes = startOf(rows, Field.Code); row < end; row++) {
    const code = rows.data[codes + row]
    if (code < 0) continue
    const page = pageOf(frames, code >> 2)
    let slot = 0
    while (slot < used && slots[slot] !== page) slot++
    if (slot === PAGES_PER_DRAW) return row
    if (slot === used) slots[used++] = page
  }
  return end
}

export function drawMesh(
  mesh: CrowdMesh,
  renderer: WebGLRenderer | WebGPURenderer,
  span: Span,
  rows: Rows,
  frames: Frames,
): void {
  const { state, pages } = mesh
  const geometry = quadsFor(mesh, rows.count)
  const slots = Math.min(frames.pages.length, PAGES_PER_DRAW)
  const resources =
    renderer.type === RendererType.WEBGL ? (mesh.gl ??= new GlResources()) : (mesh.gpu ??= new GpuResources())
  if (resources.version !== rows.version) resources.upload(rows, frames)
  resources.version = rows.version
  state.blendMode = span.groupBlendMode

  for (let start = span.start, call = 0, end; start < span.end; start = end, call++) {
    const draw = (span.draws[call] ??= mesh.draws++)
    const { uniforms } = resources.uniformsOf(draw)
    uniforms.uTransformMatrix = span.groupTransform
    color32BitToUniform(span.groupColorAlpha, uniforms.uColor, 0)
    uniforms.uPlaces.set(rows.places)
    uniforms.uRound = renderer.roundPixels || span.roundPixels ? 1 : 0
    uniforms.uRowCount = rows.count
    end = choosePages(uniforms.uPages, rows, frames, start, span.end)
    for (let slot = 0; slot < slots; slot++) {
      const page = uniforms.uPages[slot] < 0 ? undefined : frames.pages[uniforms.uPages[slot]]
      pages[slot] = !page || page.destroyed ? Texture.EMPTY.source : page
    }
    const shader = resources.bind(renderer as WebGLRenderer & WebGPURenderer, pages, slots, draw)
    renderer.encoder.draw({ geometry, shader, state, start: start * 6, size: (end - start) * 6 })
  }
}

export function destroyMesh(mesh: CrowdMesh): void {
  mesh.geometry?.destroy(true)
  mesh.gl?.destroy()
  mesh.gpu?.destroy()
}
