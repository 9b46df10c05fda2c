// node examples/server/main.js
import { setTimeout as sleep } from 'node:timers/promises'
import { query } from 'bitecs'
import { watch } from './client.js'
import { startServer } from './server.js'

const DT = 1 / 20
const server = await startServer()
let ticks = 0
for await (const { world, Pose } of watch(server.port)) {
  const describe = (eid) => `frame ${Pose.frame[eid]} ${Pose.flipX[eid] ? '<' : '>'} y ${Pose.y[eid].toFixed(1)}`
  console.log(`tick ${ticks}: ${Array.from(query(world, [Pose]), describe).join(' | ')}`)
  if (ticks++ === 30) break
  await sleep(DT * 1000)
  server.tick(DT)
}
await server.close()
