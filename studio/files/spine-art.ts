import { spineStates } from 'bitecs-animation/spine'
import { ImageSource } from 'pixi.js'
import type { TextureAtlas } from 'spine-pixi-4.2'
import { explain } from '../model/explain'
import { bytesOf, type ProjectFile, textOf } from '../model/project'
import { decodeImage, findFile, IncompleteError, type SpineArt } from './art'
import { looseJson, ofKind } from './classify'
import { host } from './host'

type Runtime = SpineArt['runtime']

/** A skeleton loads only in the runtime of its own version, so each is fetched when an export asks for it. */
async function loadRuntime({ name }: ProjectFile, version: string | undefined): Promise<Runtime> {
  if (version === '4.2' || version === '4.3') return host.loadSpine(version)
  const found = version ? `was exported by Spine ${version}` : 'does not say which version of Spine exported it'
  throw new Error(`${name} ${found}. Export it again from Spine 4.2 or 4.3.`)
}

function readSkeleton(file: ProjectFile): { source: object; version?: string } {
  if (/\.skel(\.bytes)?$/i.test(file.name)) {
    const source = bytesOf(file)
    return { source, version: /(\d\.\d)\.\d/.exec(String.fromCharCode(...source.subarray(8, 64)))?.[1] }
  }
  const source = looseJson(textOf(file)) as { skeleton?: { spine?: unknown } } | undefined
  if (!source) throw new Error(`${file.name} looks like a Spine skeleton, but it is cut off or is not valid JSON.`)
  return { source, version: /^\d+\.\d+/.exec(String(source.skeleton?.spine))?.[0] }
}

function reading<Result>(what: string, step: () => Result): Result {
  try {
    return step()
  } catch (error) {
    throw new Error(`${what}: ${explain(error)}`, { cause: error })
  }
}

async function fillPages(runtime: Runtime, atlas: TextureAtlas, images: readonly ProjectFile[]): Promise<void> {
  for (const [i, page] of atlas.pages.entries()) {
    const resource = await decodeImage(images[i], { premultiplyAlpha: page.pma ? 'none' : 'premultiply' })
    page.setTexture(runtime.SpineTexture.from(new ImageSource({ resource, alphaMode: 'premultiplied-alpha' })))
  }
}

export async function loadSpineArt(files: readonly ProjectFile[]): Promise<SpineArt> {
  const [[skeleton], atlases] = [ofKind(files, 'skeleton'), ofKind(files, 'atlas')]
  if (!skeleton) throw new IncompleteError(`${atlases[0].name} is a Spine atlas. Now drop its .json or .skel skeleton.`)
  const { source, version } = readSkeleton(skeleton)
  const runtime = await loadRuntime(skeleton, version)
  if (atlases.length === 0)
    throw new IncompleteError(`${skeleton.name} is a Spine skeleton. Now drop its .atlas and images.`)

  // An export's folder often holds several atlases: any whose images came along will do.
  const choices = atlases.map((file) => {
    const atlas = reading(file.name, () => new runtime.TextureAtlas(textOf(file)))
    return { file, atlas, missing: atlas.pages.map(({ name }) => name).filter((name) => !findFile(files, name)) }
  })
  const { file, atlas, missing } = choices.find((choice) => choice.missing.length === 0) ?? choices[0]
  if (missing.length > 0) throw new IncompleteError(`${file.name} needs ${missing.join(', ')}. Now drop that.`)
  const images = atlas.pages.flatMap(({ name }) => findFile(files, name) ?? [])
  await fillPages(runtime, atlas, images)

  const loader = new runtime.AtlasAttachmentLoader(atlas)
  const data = reading(`${skeleton.name} cannot be read with ${file.name}`, () =>
    source instanceof Uint8Array
      ? new runtime.SkeletonBinary(loader).readSkeletonData(source)
      : new runtime.SkeletonJson(loader).readSkeletonData(source),
  )
  if (data.animations.length === 0) throw new Error(`${skeleton.name} has no animations.`)
  const states = spineStates(data)
  return { kind: 'spine', runtime, data, states, files: [skeleton, file, ...images], missing: [], warnings: [] }
}
