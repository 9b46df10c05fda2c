import * as core from 'bitecs-animation'
import { createCrowd } from 'bitecs-animation/pixi'
import { bakeSpine, createSpineAdapter } from 'bitecs-animation/spine'
import { Assets, Container, WebGLRenderer } from 'pixi.js'
import * as spine from 'spine-pixi-4.2'
import atlasText from '../../demos/public/spine/fox.atlas?raw'
import jsonText from '../../demos/public/spine/fox-4.2.json?raw'
import imageUrl from '../../demos/public/spine/fox.png?inline'
import { castFoxes, GAITS, ourFoxes } from '../support/foxes.js'
import { agree, race, seeded } from '../support/race.js'
import { DT } from '../support/walkers.js'

const COUNTS = { baked: 10_000, live: 200 }
const SIZE = 512
const SCALE = 0.04

async function loadFox() {
  const atlas = new spine.TextureAtlas(atlasText)
  atlas.pages[0].setTexture(spine.SpineTexture.from((await Assets.load(imageUrl)).source))
  return new spine.SkeletonJson(new spine.AtlasAttachmentLoader(atlas)).readSkeletonData(jsonText)
}

export default async function run() {
  const renderer = new WebGLRenderer()
  await renderer.init({ width: SIZE, height: SIZE })
  const skeletonData = await loadFox()
  const options = { renderer, animations: GAITS, skin: 'red', resolution: 0.25 }
  const { states, textures } = await bakeSpine(spine, skeletonData, options)
  const [baked, live] = Object.values(COUNTS).map((count) => ourFoxes(core, states, castFoxes(skeletonData, count)))
  const random = seeded(6)
  const column = () => Float32Array.from({ length: COUNTS.baked + 1 }, () => (random() * SIZE) / SCALE)
  const position = { x: column(), y: column() }

  const crowd = createCrowd(baked.world, { textures, position })
  for (const eid of baked.eids) crowd.add(eid)
  const skeletons = createSpineAdapter(live.world, spine)
  const views = live.eids.map((eid) => {
    const view = new spine.Spine({ skeletonData, autoUpdate: false })
    view.skeleton.setSkinByName('red')
    view.position.set(position.x[eid], position.y[eid])
    skeletons.attach(eid, view)
    return view
  })

  function side({ world }, adapter, children) {
    const scene = new Container({ scale: SCALE, children })
    return () => {
      core.updateAnimation(world, DT)
      adapter.update(DT)
      renderer.render(scene)
    }
  }
  const { gl } = renderer
  // Reading a pixel waits for the GPU, so that no frame is timed while the one before it is still being drawn.
  const between = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))
  const sides = { baked: side(baked, crowd, [crowd.view]), live: side(live, skeletons, views) }
  for (let i = 0; i < 30; i++) for (const frame of Object.values(sides)) between(frame())
  const [bakedFrame, liveFrame] = [baked, live].map(
    ({ world, eids }) =>
      (i) =>
        core.setupAnimation(world).Pose.frame[eids[i]],
  )
  agree('the frame of fox', COUNTS.live, bakedFrame, liveFrame)

  const time = race(sides, { rounds: 15, updates: 6, warmUp: 6, between })
  return { baked: time.baked / COUNTS.baked, live: time.live / COUNTS.live }
}
