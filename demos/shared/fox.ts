import * as spine from '@pixi/spine-pixi'
import { patchSpinePixi } from 'bitecs-animation/spine'
import { Assets, type PointData } from 'pixi.js'

patchSpinePixi(spine)

export type FoxAnimation = 'idle' | 'walk' | 'run' | 'leap' | 'greet' | 'aim' | 'recoil' | 'flinch'

/** Units a second at which the feet do not slide. */
export const PACE = { walk: 136, run: 411 }
const SHOULDER_HEIGHT = 160
/** How far up or down it aims, in radians. */
const REACH = 1.15

export async function loadFox(): Promise<spine.SkeletonData> {
  // The atlas loader loses a leading `..` on the way to its image.
  const load = (file: string) => Assets.load(new URL(`../spine/${file}`, location.href).href)
  const [json, atlas] = await Promise.all([load('fox-4.2.json'), load('fox.atlas')])
  return new spine.SkeletonJson(new spine.AtlasAttachmentLoader(atlas)).readSkeletonData(json)
}

export function createFox(skeletonData: spine.SkeletonData, skin: string): spine.Spine {
  const view = new spine.Spine({ skeletonData, autoUpdate: false })
  view.skeleton.setSkinByName(skin)
  return view
}

export function boneOf(view: spine.Spine, name: string): spine.Bone {
  const bone = view.skeleton.findBone(name)
  if (!bone) throw new Error(`The fox has no bone ${name}.`)
  return bone
}

/** Moves the arm's IK target towards a point on the screen, and turns the head after it by `weight`. */
export function aimAt(view: spine.Spine, point: PointData, weight: number): void {
  const { x, y } = view.toLocal(point)
  const angle = Math.max(-REACH, Math.min(REACH, Math.atan2(-y - SHOULDER_HEIGHT, Math.abs(x))))
  const target = boneOf(view, 'target')
  target.x = Math.cos(angle) * 600
  target.y = SHOULDER_HEIGHT + Math.sin(angle) * 600
  boneOf(view, 'head').rotation += angle * 22 * weight
}
