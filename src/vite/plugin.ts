import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { setTimeout as wait } from 'node:timers/promises'
import type { DevEnvironment, Plugin, ViteDevServer } from 'vite'
import { createImports, type Entry, type Imports } from './imports'
import { type AnimationPluginOptions, checkPluginOptions } from './options'
import { CLIENT, writeModule } from './write-module'

const NAME = 'bitecs-animation'
const IMPORT = /^(?:(.*)(\?(?:sheet|library))|(.*\.(?:aseprite|ase)))$/is
const PREFIX = `\0${NAME}/`
/** Milliseconds that an editor gets to finish writing a file that cannot be read. */
const PATIENCE = 100

/** An id has its specifier in a form that survives a URL, a name for logs, and an ending that keeps other plugins away. */
function toId(specifier: string): string {
  return `${PREFIX}${Buffer.from(specifier).toString('base64url')}/${basename(specifier).replace(/\W+/g, '-')}.js`
}

function fromId(id: string): string {
  return Buffer.from(id.split('/')[1], 'base64url').toString()
}

/** An error as Vite shows it. Its message begins with the file at fault, which may be one that the import depends on. */
function toProblem(imports: Imports, specifier: string, { files, error }: Entry) {
  const message = error?.message ?? ''
  const file = [...files].find((path) => message.startsWith(`${imports.nameOf(path)}:`)) ?? imports.pathOf(specifier)
  const line = Number(/: line (\d+):/.exec(message)?.[1])
  return { message, stack: '', id: file, plugin: NAME, ...(line > 0 && { loc: { file, line, column: 0 } }) }
}

/**
 * Lets a game import `./hero.aseprite`, any other sheet as `./hero.json?sheet`, and a definition as
 * `./hero.library.json?library`. They are read at build time and typed, and under the dev server follow their files.
 */
export function animation(options: AnimationPluginOptions = {}): Plugin {
  checkPluginOptions(options)
  let imports: Imports
  let server: ViteDevServer | undefined

  function showProblem({ hot, logger }: DevEnvironment, specifier: string, entry: Entry): void {
    const err = toProblem(imports, specifier, entry)
    logger.error(err.message)
    hot.send({ type: 'error', err })
  }

  return {
    name: NAME,
    enforce: 'pre',
    // Found late, it would make Vite bundle its dependencies again and reload the page.
    config: () => (import.meta.url.includes('/node_modules/') ? { optimizeDeps: { include: [NAME, CLIENT] } } : {}),
    configResolved(config) {
      imports = createImports(config, options)
    },
    configureServer(given) {
      server = given
      imports.recall()
      imports.saveTypes()
    },

    async resolveId(source, importer) {
      if (source.startsWith(PREFIX)) return source
      const [, queried, query = '', document] = IMPORT.exec(source) ?? []
      const found = (queried ?? document) && (await this.resolve(queried ?? document, importer, { skipSelf: true }))
      return found ? toId(imports.nameOf(found.id) + query) : undefined
    },

    load(id) {
      if (!id.startsWith(PREFIX)) return undefined
      const specifier = fromId(id)
      const entry = imports.read(specifier)
      const { files, good, error } = entry
      for (const file of files) {
        // Vite would take a watched file for an import, so a dev server's are followed in `hotUpdate` instead.
        if (existsSync(file)) void (server ? server.watcher.add(file) : this.addWatchFile(file))
      }
      if (!good || (error && !server)) return this.error(toProblem(imports, specifier, entry))
      if (error) showProblem(this.environment as DevEnvironment, specifier, entry)
      for (const warning of good.kind === 'sheet' ? good.sheet.warnings : []) this.warn(warning)
      if (server) {
        imports.saveTypes()
        return writeModule(good)
      }
      return writeModule(good, ({ name, bytes }) => {
        return `import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'asset', name, source: bytes })}`
      })
    },

    buildEnd(error) {
      if (!server && !error) imports.saveTypes()
    },

    // This runs once for each environment, the client's first.
    async hotUpdate({ file, modules }) {
      const { environment } = this
      const touched = [...imports.entries].filter(([, { files }]) => files.has(file)).map(([specifier]) => specifier)
      if (!touched.length) return undefined
      if (environment.name === 'client') {
        if (touched.map(imports.read).some(({ error }) => error))
          await wait(PATIENCE).then(() => touched.map(imports.read))
        imports.saveTypes()
      }
      const used = touched.flatMap((specifier) => {
        const module = environment.moduleGraph.getModuleById(toId(specifier))
        return module ? [{ specifier, module, entry: imports.entries.get(specifier) as Entry }] : []
      })
      for (const { module } of used) environment.moduleGraph.invalidateModule(module)
      const broken = used.find(({ entry }) => entry.error)
      if (!broken) return [...modules, ...used.map(({ module }) => module)]
      // A page whose first update finds the overlay open reloads itself, so it gets an empty one first.
      environment.hot.send({ type: 'update', updates: [] })
      showProblem(environment, broken.specifier, broken.entry)
      return []
    },
  }
}
