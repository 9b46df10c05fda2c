import {
  type BufferImageSource,
  color32BitToUniform,
  type Container,
  createIndicesForQuads,
  Geometry,
  type Renderer,
  RendererType,
  type Shader,
  State,
  Texture,
  type WebGLRenderer,
} from 'pixi.js'
import { grownCapacity } from '../../../components/table'
import { upload } from './data-texture'
import { FRAME_TEXELS, type Frames, pageOf } from './frames'
import { Field, type Rows, UNSEEN } from './rows'
import { createShader, createUniforms, PAGES_PER_DRAW, Unit } from './shader'

/** Where Pixi's own meshes bind the renderer's uniforms. */
const GLOBAL_GROUP = 100

/**
 * Static quads whose vertex shader fetches each row from a texture. Instancing would spare the buffers, but is many
 * times slower under software rendering. Everything here is a Pixi resource, so Pixi restores it after a lost context.
 */
export class CrowdMesh {
  readonly uniforms = createUniforms()
  readonly state = State.for2d()
  shader: Shader | undefined = undefined
  slots = 0
  geometry: Geometry | undefined = undefined
  quads = 0
  rows: BufferImageSource | undefined = undefined
  frames: BufferImageSource | undefined = undefined
  /** The `Rows.version` that the textures hold. */
  version = -1
}

export function drawsMesh(renderer: Renderer): renderer is WebGLRenderer {
  return renderer.type === RendererType.WEBGL && (renderer as WebGLRenderer).context.webGLVersion === 2
}

function createQuads(count: number): Geometry {
  const vertices = new Float32Array(count * 4)
  for (let i = 0; i < vertices.length; i++) vertices[i] = i
  return new Geometry({
    attributes: { aVertex: { buffer: vertices, format: 'float32' } },
    indexBuffer: createIndicesForQuads(count, new Uint32Array(count * 6)),
  })
}

function prepare(mesh: CrowdMesh, rows: Rows, frames: Frames): void {
  if (mesh.quads < rows.count) {
    mesh.geometry?.destroy(true)
    mesh.geometry = createQuads((mesh.quads = grownCapacity(rows.count)))
  }
  const slots = Math.min(frames.pages.length, PAGES_PER_DRAW)
  if (mesh.slots !== slots) {
    mesh.shader?.destroy()
    mesh.shader = createShader((mesh.slots = slots), mesh.uniforms)
  }
  if (mesh.frames?.resource !== frames.data) {
    mesh.frames = upload(mesh.frames, frames.data, frames.textures.length * FRAME_TEXELS)
  }
  mesh.rows = upload(mesh.rows, rows.data, Math.ceil((rows.count * rows.fields) / 4))
  mesh.version = rows.version
}

/** Fills `slots` with the pages of as many rows from `start` on as one draw call can take, and returns where they end. */
function choosePages(slots: Int32Array, rows: Rows, frames: Frames, start: number): number {
  const { data, count } = rows
  slots.fill(-1)
  if (frames.pages.length <= slots.length) {
    for (let page = 0; page < frames.pages.length; page++) slots[page] = page
    return count
  }
  for (let row = start, used = 0; row < count; row++) {
    const code = data[Field.Code * count + row]
    if (code === UNSEEN) continue
    const page = pageOf(frames, code >> 2)
    let slot = 0
    while (slot < used && slots[slot] !== page) slot++
    if (slot === slots.length) return row
    if (slot === used) slots[used++] = page
  }
  return count
}

/** Draws the rows with the transform, colour and blend mode of `body`. */
export function drawMesh(
  mesh: CrowdMesh,
  renderer: WebGLRenderer,
  body: Container & { roundPixels: boolean },
  rows: Rows,
  frames: Frames,
): void {
  if (rows.count === 0) return
  if (mesh.version !== rows.version) prepare(mesh, rows, frames)
  const { geometry, shader, state } = mesh
  if (!geometry || !shader) return

  const { uniforms } = mesh.uniforms
  uniforms.uTransformMatrix = body.groupTransform
  color32BitToUniform(body.groupColorAlpha, uniforms.uColor, 0)
  uniforms.uRound = renderer.roundPixels || body.roundPixels ? 1 : 0
  uniforms.uRowCount = rows.count
  uniforms.uFields = rows.fields
  shader.groups[GLOBAL_GROUP] = renderer.globalUniforms.bindGroup
  state.blendMode = body.groupBlendMode

  const empty = Texture.EMPTY.source
  renderer.texture.bind(mesh.rows ?? empty, Unit.Rows)
  renderer.texture.bind(mesh.frames ?? empty, Unit.Frames)
  for (let start = 0, end; start < rows.count; start = end) {
    end = choosePages(uniforms.uPages, rows, frames, start)
    for (let slot = 0; slot < mesh.slots; slot++) {
      const page = uniforms.uPages[slot] < 0 ? empty : frames.pages[uniforms.uPages[slot]]
      renderer.texture.bind(page.destroyed ? empty : page, Unit.FirstPage + slot)
    }
    renderer.encoder.draw({ geometry, shader, state, start: start * 6, size: (end - start) * 6 })
  }
}

export function destroyMesh(mesh: CrowdMesh): void {
  mesh.geometry?.destroy(true)
  mesh.shader?.destroy()
  mesh.rows?.destroy()
  mesh.frames?.destroy()
}
