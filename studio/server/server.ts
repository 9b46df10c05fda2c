import { readdirSync, readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import { extname, join } from 'node:path'
import * as v from 'valibot'
import { messageOf } from '../model/explain'
import { LARGEST_FILE, openFolder, Refusal } from './folder'
import { readSpineRuntime } from './spine'

export const LOOPBACK = '127.0.0.1'
const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' }
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
}
const writes = v.array(v.object({ path: v.string(), base64: v.string(), over: v.optional(v.string()) }))

interface Answer {
  readonly type: string
  readonly body: string | Buffer
}

const json = (value: unknown): Answer => ({ type: 'application/json', body: JSON.stringify(value) })

/** Any page in the browser can send to this port, and any name can be made to point at it. Only our own page is answered. */
function checkSender({ headers, socket }: IncomingMessage, path: string): void {
  const { host, origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers
  const ours = [LOOPBACK, 'localhost'].some((name) => host === `${name}:${socket.localPort}`)
  const followsLink = path === '/' && headers['sec-fetch-mode'] === 'navigate'
  if (ours && origin === `http://${host}` && (site === 'none' || site === 'same-origin' || followsLink)) return
  throw new Refusal(403, 'The studio answers only its own page.')
}

async function readWrites(request: IncomingMessage) {
  if (request.headers['content-type'] !== 'application/json') throw new Refusal(415, 'A save is sent as JSON.')
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request) {
    if ((size += chunk.length) > LARGEST_FILE * 2) throw new Refusal(413, 'That is too much for one save.')
    chunks.push(chunk)
  }
  try {
    return v.parse(writes, JSON.parse(Buffer.concat(chunks).toString()))
  } catch {
    throw new Refusal(400, 'A save is a list of paths with their contents.')
  }
}

/** Serves the built page, which is the flat folder `pages`, and through it the art and libraries of `path`. */
export function createStudioServer(path: string, pages: string): Server {
  const folder = openFolder(path)

  async function answer(request: IncomingMessage): Promise<Answer> {
    const { pathname, searchParams } = new URL(request.url ?? '/', `http://${LOOPBACK}`)
    checkSender(request, pathname)
    const route = `${request.method} ${pathname}`
    if (route === 'GET /api/folder') return json(folder.list())
    if (route === 'GET /api/file') return json(folder.read(searchParams.get('path') ?? ''))
    if (route === 'POST /api/save') return json(folder.save(await readWrites(request)))
    const spine = /^GET \/spine-(4\.[23])\.js$/.exec(route)?.[1]
    if (spine) return { type: TYPES['.js'], body: readSpineRuntime(folder.root, spine) }
    const name = pathname.slice(1) || 'index.html'
    if (request.method !== 'GET' || !readdirSync(pages).includes(name)) throw new Refusal(404, 'There is no such page.')
    return { type: TYPES[extname(name)] ?? 'text/plain', body: readFileSync(join(pages, name)) }
  }

  return createServer((request, response) => {
    const send = (status: number, { type, body }: Answer) =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body)
    answer(request).then(
      (given) => send(200, given),
      (error) => send(error instanceof Refusal ? error.status : 500, { type: 'text/plain', body: messageOf(error) }),
    )
  })
}
