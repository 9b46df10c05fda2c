// A second world that only shows: it has no library and runs no update.
import { connect } from 'node:net'
import { createWorld } from 'bitecs'
import { setupAnimation } from 'bitecs-animation'
import { createObserverDeserializer, createSnapshotDeserializer, createSoADeserializer } from 'bitecs/serialization'
import { Packet, receive } from './packets.js'

/** Yields the world once it has joined, and after each of the server's ticks. `ids` maps the server's ids to its own. */
export async function* watch(port) {
  const world = createWorld()
  // Only `addAnimator` grows the columns, so make room for every entity that the server can have.
  const { Animator, Pose } = setupAnimation(world, { capacity: 1000 })
  const ids = new Map()
  const readers = {
    [Packet.everything]: createSnapshotDeserializer(world, [Animator, Pose]),
    [Packet.arrivals]: createObserverDeserializer(world, Animator, [Pose]),
    [Packet.poses]: createSoADeserializer([Pose]),
  }
  for await (const [kind, bytes] of receive(connect(port, '127.0.0.1'))) {
    readers[kind](bytes, ids)
    if (kind !== Packet.arrivals) yield { world, Pose, ids }
  }
}
