// Flashing objects go through Pixi's batching like all others, with one more number in each vertex.
import {
  type BatchableElement,
  colorBit,
  colorBitGl,
  compileHighShaderGlProgram,
  compileHighShaderGpuProgram,
  DefaultBatcher,
  extensions,
  ExtensionType,
  generateTextureBatchBit,
  generateTextureBatchBitGl,
  getBatchSamplersUniformGroup,
  type Renderer,
  roundPixelsBit,
  roundPixelsBitGl,
  Shader,
} from 'pixi.js'

const NAME = 'bitecs-animation-flash'

/** Has a flash, as `0xaabbggrr`: how far, and towards which colour. */
interface Flashing {
  readonly flash: number
}

type Element = BatchableElement & { flashing?: Flashing }

/** By the number of textures. Each render group has batchers of its own. */
const shaders: Shader[] = []

function createShader(textures: number): Shader {
  const bit = (attribute: string, output: string, input: string, vec4: string) => ({
    name: NAME,
    vertex: { header: `${attribute};\n${output};`, main: 'vFlash = aFlash;' },
    fragment: {
      header: `${input};`,
      end: `finalColor = mix(finalColor, ${vec4}(vFlash.rgb, 1.0) * finalColor.a, vFlash.a);`,
    },
  })
  const gl = bit('in vec4 aFlash', 'out vec4 vFlash', 'in vec4 vFlash', 'vec4')
  const gpu = bit('@in aFlash: vec4<f32>', '@out vFlash: vec4<f32>', '@in vFlash: vec4<f32>', 'vec4<f32>')
  return new Shader({
    glProgram: compileHighShaderGlProgram({
      name: NAME,
      bits: [colorBitGl, generateTextureBatchBitGl(textures), roundPixelsBitGl, gl],
    }),
    gpuProgram: compileHighShaderGpuProgram({
      name: NAME,
      bits: [colorBit, generateTextureBatchBit(textures), roundPixelsBit, gpu],
    }),
    resources: { batchSamplers: getBatchSamplersUniformGroup(textures) },
  })
}

/** Spreads the vertices that Pixi has packed from six numbers each to seven, and puts the flash last. */
function addFlash(element: Element, words: Uint32Array, index: number): void {
  for (let vertex = element.attributeSize - 1; vertex >= 0; vertex--) {
    for (let i = 5; i >= 0; i--) words[index + vertex * 7 + i] = words[index + vertex * 6 + i]
    words[index + vertex * 7 + 6] = element.flashing?.flash ?? 0
  }
}

let registered = false

function register(): void {
  registered = true
  type Mesh = Parameters<DefaultBatcher['packAttributes']>[0]
  type Quad = Parameters<DefaultBatcher['packQuadAttributes']>[0]

  class FlashBatcher extends DefaultBatcher {
    constructor(options: ConstructorParameters<typeof DefaultBatcher>[0]) {
      super(options)
      const { geometry, maxTextures } = this
      Object.assign(this, { name: NAME, vertexSize: 7, shader: (shaders[maxTextures] ??= createShader(maxTextures)) })
      geometry.addAttribute('aFlash', { buffer: geometry.buffers[0], format: 'unorm8x4', offset: 24 })
      for (const attribute of Object.values(geometry.attributes)) attribute.stride = 28
    }

    override packAttributes(element: Mesh, floats: Float32Array, words: Uint32Array, index: number, id: number): void {
      super.packAttributes(element, floats, words, index, id)
      addFlash(element, words, index)
    }

    override packQuadAttributes(
      element: Quad,
      floats: Float32Array,
      words: Uint32Array,
      index: number,
      id: number,
    ): void {
      super.packQuadAttributes(element, floats, words, index, id)
      addFlash(element, words, index)
    }
  }
  extensions.add({ type: ExtensionType.Batcher, name: NAME, ref: FlashBatcher })
}

/** Runs `collect`, and gives a flash to all that it hands to Pixi's default batcher. A 2D canvas has no shaders. */
export function collectFlashing(renderer: Renderer, flashing: Flashing, collect: () => void): void {
  if (renderer.name === 'canvas') return collect()
  if (!registered) register()
  const pipe = renderer.renderPipes.batch
  const { addToBatch } = pipe
  pipe.addToBatch = (element: Element, instructions) => {
    const { batcherName } = element
    if (batcherName === 'default') {
      element.batcherName = NAME
      element.flashing = flashing
    }
    addToBatch.call(pipe, element, instructions)
    element.batcherName = batcherName
  }
  try {
    collect()
  } finally {
    pipe.addToBatch = addToBatch
  }
}
