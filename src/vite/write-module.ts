// The code of an import. Whatever comes from a file is inside one string of JSON.
import { extname } from 'node:path'
import type { Image, Imported } from './read-import'

export const CLIENT = 'bitecs-animation/client'

/** What HTML ends a script at, and what bundlers look for in code without parsing it. */
const MEANINGFUL = /[<\u2028\u2029]|_(?=_)|\.(?=meta|env)|U(?=RL=)/g
const ACCEPT = 'if (import.meta.hot) import.meta.hot.accept(applyChanges)'
const KEPT = 'import.meta.hot?.data ?? {}'

export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(MEANINGFUL, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Unlike an object literal, this takes `__proto__` as a name like any other. */
function toCode(value: unknown): string {
  return `JSON.parse(${JSON.stringify(toJson(value))})`
}

/** An image within the module changes with it, so no cache can hold an old one. */
function toDataUrl({ name, bytes }: Exclude<Image, string>): string {
  const extension = extname(name).slice(1).toLowerCase()
  const type = { jpg: 'jpeg', svg: 'svg+xml' }[extension] ?? extension
  return `data:image/${type};base64,${Buffer.from(bytes).toString('base64')}`
}

/** `emit` is given in a build: it adds an image to the output, and gives the code of its URL. */
export function writeModule(imported: Imported, emit?: (image: Exclude<Image, string>) => string): string {
  if (imported.kind === 'sheet') {
    const urls = imported.images.map((image) =>
      typeof image === 'string' ? toCode(image) : (emit?.(image) ?? JSON.stringify(toDataUrl(image))),
    )
    const given = `${toCode(imported.sheet)}, [${urls}]`
    const lines = emit
      ? [`import { createImportedSheet } from '${CLIENT}'`, `export default createImportedSheet(${given})`]
      : [`import { applyChanges, hotSheet } from '${CLIENT}'`, `export default hotSheet(${KEPT}, ${given})`, ACCEPT]
    return lines.join('\n')
  }
  const changes = emit
    ? ['export const onChange = () => () => {}']
    : [
        `import { applyChanges, hotLibrary } from '${CLIENT}'`,
        `export const onChange = hotLibrary(${KEPT}, library, (next) => (library = next))`,
        ACCEPT,
      ]
  return [
    "import { defineLibrary } from 'bitecs-animation'",
    `let library = defineLibrary(${toCode(imported.definition)})`,
    'export { library as default }',
    ...changes,
  ].join('\n')
}
