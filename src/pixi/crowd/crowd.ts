import type { World } from 'bitecs'
import { Container, type Texture } from 'pixi.js'
import { AnimationError } from '../../../components/error'
import type { Observer } from '../../../components/hooks'
import { animatedStore, storeOf } from '../../../components/world'
import { checkAlive } from '../../adapter/checks'
import { stopObserving } from '../../adapter/observe'
import { type Channels, findChannels } from '../channels'
import { checkTextures, reportMissingFrame } from '../texture-checks'
import { CrowdBody } from './body'
import { fillRows } from './fill'
import { dropSkin, Frames, takeSkin } from './frames'
import { dress, leave, Members, skinOf, updateMembers } from './members'
import { checkCrowdOptions, type CrowdOptions } from './options'
import { orderRows, Sorter } from './order'
import { MOST_ROWS, Rows } from './rows'

/** Draws many entities straight from their columns. */
export interface Crowd {
  /** Add this to the scene. It takes a transform, alpha, tint, blend mode, mask and filters like any container. */
  readonly view: Container
  /**
   * Draws an entity from the next `update` on. Other `textures` give it another skin; share one list among all members
   * that wear it. Adding a member again changes only its skin.
   */
  add(eid: number, textures?: readonly Texture[]): void
  /** Stops drawing an entity from the next `update` on. Removing the entity does the same. */
  detach(eid: number): void
  /** Reads every member's pose and columns. Call it after `updateAnimation` and the game's movement. */
  update(): void
  /** Destroys the view and frees its buffers. The textures stay the game's. */
  destroy(): void
}

/**
 * A renderer for large numbers of entities, with no display object for any of them. The known channels go on top of the
 * game's own columns, which it never writes.
 */
export function createCrowd(world: World, options: CrowdOptions): Crowd {
  const store = storeOf(world)
  checkCrowdOptions(options)
  const { textures: defaultTextures, anchor = 0 } = options
  const members = new Members()
  const frames = new Frames(typeof anchor === 'number' ? { x: anchor, y: anchor } : { x: anchor.x, y: anchor.y })
  const rows = new Rows()
  const sorter = new Sorter()
  const channels: Channels = {}
  const body = new CrowdBody(rows, frames)
  const view = new Container({ label: 'crowd', children: [body] })
  const observer: Observer = { release: detach, dispose: destroy }
  let destroyed = false
  store.observers.push(observer)
  view.once('destroyed', destroy)

  function add(eid: number, textures = defaultTextures): void {
    checkAlive(world, store, destroyed, 'crowd')
    animatedStore(world, eid)
    checkTextures(textures)
    const old = skinOf(members, eid)
    if (old) dropSkin(frames, old)
    else if (members.count === MOST_ROWS) {
      throw new AnimationError('limit-exceeded', `A crowd has at most ${MOST_ROWS} members.`)
    }
    dress(members, eid, takeSkin(frames, textures))
  }

  function detach(eid: number): void {
    const skin = skinOf(members, eid)
    if (!skin) return
    dropSkin(frames, skin)
    leave(members, eid)
  }

  function update(): void {
    checkAlive(world, store, destroyed, 'crowd')
    updateMembers(members, frames, store)
    findChannels(store.PoseTable, channels)
    orderRows(rows, members, sorter, options)
    fillRows(rows, members.code, options, channels)
    body.roundPixels = options.roundPixels ?? false
    body.rowsChanged()

    const { lacking } = members
    const skin = frames.skins[skinOf(members, lacking)]
    if (skin) reportMissingFrame(store, lacking, store.PoseTable.frame[lacking], skin.textures)
  }

  function destroy(): void {
    if (destroyed) return
    destroyed = true
    body.destroy()
    view.destroy()
    stopObserving(store, observer)
  }

  return { view, add, detach, update, destroy }
}
