import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { limits } from 'bitecs-animation'
import { expect, test } from 'vitest'
import { ROOT, typeErrors } from '../support/type-check.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const blocksOf = (page) => [...read(page).matchAll(/^```(?:ts|js|typescript)\n(.*?)^```/gms)].map(([, code]) => code)

test('every code block of the manual compiles', () => {
  const blocks = PAGES.flatMap((page) => blocksOf(page).map((code, i) => [`${page}-${i}`, code]))
  expect(blocks.length).toBeGreaterThan(30)
  expect(typeErrors(Object.fromEntries(blocks))).toEqual([])
})

test("the README's quick start is the file that the tests run", () => {
  expect(blocksOf('README.md')).toContain(read('examples/quick-start.ts'))
})

test('every link and picture leads somewhere, and the README lists every page', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${page} ${link}`),
  )
  expect(broken).toEqual([])
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([])
})

test('the manual states each limit', () => {
  const stated = [...read('docs/errors.md').matchAll(/^\| `(\w+)` +\| ([\d,]+) /gm)]
  expect(Object.fromEntries(stated.map(([, name, most]) => [name, Number(most.replaceAll(',', ''))]))).toEqual(limits)
})
