// A headless server: it owns the animation, with no Pixi and no DOM, and sends its poses to whoever connects.
import { createServer } from 'node:net'
import { addEntity, createWorld, query, removeEntity } from 'bitecs'
import { addAnimator, defineLibrary, onEvent, setFacing, setupAnimation, updateAnimation } from 'bitecs-animation'
import { createObserverSerializer, createSnapshotSerializer, createSoASerializer } from 'bitecs/serialization'
import { Packet, send } from './packets.js'

const slime = defineLibrary({
  name: 'slime',
  initial: 'hop',
  states: {
    hopRight: { frames: [0, 1, 2, 3], fps: 10, curves: { y: [[0, 0, 'outQuad'], ['0.5x', -8, 'inQuad'], ['1x', 0]] } }, // prettier-ignore
    hop: {
      type: 'directional',
      directions: { right: 'hopRight', left: { state: 'hopRight', flipX: true } },
      repeat: 2,
      next: 'melt',
    },
    melt: { frames: [4, 5], fps: 10, wrap: 'hold', fade: 0.1, curves: { alpha: [[0, 1], ['1x', 0]] } }, // prettier-ignore
  },
})

/** Listens on this machine only. Port 0 takes any that is free. */
export async function startServer(port = 0) {
  const world = createWorld()
  const { Animator, Pose } = setupAnimation(world)
  const buffer = new ArrayBuffer(1 << 20)
  const everything = createSnapshotSerializer(world, [Animator, Pose], buffer)
  const arrivals = createObserverSerializer(world, Animator, [Pose], { buffer })
  const poses = createSoASerializer([Pose], { buffer })
  onEvent(world, ({ eid }) => removeEntity(world, eid), { type: 'end', state: 'melt' })

  const clients = new Set()
  const server = createServer((socket) => {
    clients.add(socket.setNoDelay())
    socket.on('error', () => socket.destroy()).on('close', () => clients.delete(socket))
    send(socket, Packet.everything, everything())
  })
  await new Promise((resolve, reject) => server.on('error', reject).listen(port, '127.0.0.1', resolve))

  let ticks = 0
  function tick(dt) {
    if (ticks++ % 8 === 0) {
      const eid = addEntity(world)
      addAnimator(world, eid, slime)
      setFacing(world, eid, ticks % 16 === 1 ? 1 : -1, 0)
    }
    updateAnimation(world, dt)
    const changes = arrivals()
    const values = poses(query(world, [Pose]))
    for (const socket of clients) {
      send(socket, Packet.arrivals, changes)
      send(socket, Packet.poses, values)
    }
  }

  function close() {
    for (const socket of clients) socket.end()
    return new Promise((resolve) => server.close(resolve))
  }

  return { world, Pose, port: server.address().port, tick, close }
}
