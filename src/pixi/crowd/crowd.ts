import type { World } from 'bitecs'
import { Container, type Texture } from 'pixi.js'
import type { Observer } from '../../../components/hooks'
import { animatedStore, storeOf } from '../../../components/world'
import { type Channels, findChannels } from '../channels'
import { checkAlive, checkTextures, reportMissingFrame } from '../checks'
import { CrowdBody } from './body'
import { dropSkin, Frames, layOutFrames, takeSkin } from './frames'
import { closeHoles, join, leave, Members, skinOf } from './members'
import { checkOptions, type CrowdOptions } from './options'
import { placeRows, reserveRows, Rows, shapeRows } from './rows'
import { sortByY, Sorter } from './sort'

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
  checkOptions(options)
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
    else join(members, eid)
    members.skin[eid] = takeSkin(frames, textures)
  }

  function detach(eid: number): void {
    const skin = skinOf(members, eid)
    if (!skin) return
    dropSkin(frames, skin)
    leave(members, eid)
  }

  function update(): void {
    checkAlive(world, store, destroyed, 'crowd')
    if (frames.stale) layOutFrames(frames)
    closeHoles(members)
    reserveRows(rows, members.length)
    const order = options.sortByY ? sortByY(sorter, members.order, members.length, options.position.y) : members.order
    placeRows(rows, order, members, frames, store.PoseTable, options)
    findChannels(store.PoseTable, channels)
    shapeRows(rows, options, channels)
    body.roundPixels = options.roundPixels ?? false
    body.rowsChanged()

    const skin = frames.skins[skinOf(members, rows.lacking)]
    if (skin) reportMissingFrame(store, rows.lacking, store.PoseTable.frame[rows.lacking], skin.textures)
  }

  function destroy(): void {
    if (destroyed) return
    destroyed = true
    body.destroy()
    view.destroy()
    const index = store.observers.indexOf(observer)
    if (index >= 0) store.observers.splice(index, 1)
  }

  return { view, add, detach, update, destroy }
}
