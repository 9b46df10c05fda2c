import { rmSync } from 'node:fs'
import { relative } from 'node:path'
import typescript from '@rollup/plugin-typescript'
import { dts } from 'rollup-plugin-dts'

const input = {
  index: 'src/index.ts',
  sheets: 'src/sheets/index.ts',
  aseprite: 'src/aseprite/index.ts',
  pixi: 'src/pixi/index.ts',
  spine: 'src/spine/index.ts',
  inspector: 'src/inspector/index.ts',
  vite: 'src/vite/index.ts',
  client: 'src/client/index.ts',
}
const dir = process.env.DIST ?? 'dist'
const external = (id) => !/^[./\0]|^[a-z]:[\\/]/i.test(id)

/** V8 compiles a module's own constants and functions into its loops, but looks up imported ones every time. */
const manualChunks = (id) =>
  /^(components|systems|src.(commands|events|library))\b/.test(relative('.', id)) ? 'runtime' : undefined

rmSync(dir, { recursive: true, force: true })

export default [
  {
    input,
    external,
    output: {
      dir,
      sourcemap: true,
      chunkFileNames: 'shared/[name]-[hash].js',
      manualChunks,
      onlyExplicitManualChunks: true,
      // A hoisted import of a parser would put it in every bundle that uses anything of the same entry point.
      hoistTransitiveImports: false,
    },
    plugins: [
      typescript({
        include: ['{components,systems,src}/**/*.ts'],
        outDir: dir,
        noEmit: false,
        // Compiled as one program, the members of const enums become plain numbers.
        verbatimModuleSyntax: false,
      }),
    ],
  },
  { input, external, output: { dir, chunkFileNames: 'shared/[name]-[hash].d.ts' }, plugins: [dts()] },
]
