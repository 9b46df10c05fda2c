#!/usr/bin/env node
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { messageOf } from '../model/explain'
import { createStudioServer, LOOPBACK } from './server'

/** A browser keeps unsaved work by address, so the port is the same each time unless it is taken. */
const USUAL_PORT = 5280
const USAGE = `Usage: bitecs-animation studio [folder] [--no-open] [--port <number>]

Edits the animation libraries of a folder, by default this one, in your browser.

  --no-open   Only print the address
  --port      Default: ${USUAL_PORT}, or any free port if that is taken`

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, LOOPBACK), 'listening')
}

function openBrowser(address: string): void {
  const program = { darwin: 'open', win32: 'explorer.exe' }[process.platform as string] ?? 'xdg-open'
  spawn(program, [address], { stdio: 'ignore', detached: true })
    .on('error', () => console.log('No browser could be started. Open that address in one.'))
    .unref()
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { 'no-open': { type: 'boolean' }, port: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
  })
  const [command, folder = '.', ...more] = positionals
  if (values.help) return console.log(USAGE)
  if (command !== 'studio' || more.length > 0) throw new Error(USAGE)
  if (!existsSync(folder)) throw new Error(`There is no folder ${resolve(folder)}.`)
  const { port } = values
  if (port !== undefined && !(/^\d+$/.test(port) && +port < 2 ** 16))
    throw new Error(`--port takes a number from 0 to 65535, not "${port}".`)

  const server = createStudioServer(folder, fileURLToPath(new URL('page', import.meta.url)))
  await (port ? listen(server, +port) : listen(server, USUAL_PORT).catch(() => listen(server, 0)))
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`
  console.log(`The studio is at ${address}\nIt edits ${resolve(folder)}. Press Ctrl+C to stop it.`)
  if (!values['no-open']) openBrowser(address)
}

main().catch((error) => {
  console.error(messageOf(error))
  process.exitCode = 1
})
