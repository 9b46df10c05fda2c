import { rmSync } from 'node:fs'
import { relative, resolve } from 'node:path'
import typescript from '@rollup/plugin-typescript'
import { dts } from 'rollup-plugin-dts'

const input = {
  index: 'src/index.ts',
  sheets: 'src/sheets/index.ts',
  pixi: 'src/pixi/index.ts',
  spine: 'src/spine/index.ts',
  inspector: 'src/inspector/index.ts',
}
const dir = process.env.DIST ?? 'dist'
const external = (id) => !/^[./\0]|^[a-z]:[\\/]/i.test(id)

// A tree of states is built, sought and refreshed by steps that call each other, so their files form cycles.
const onwarn = (warning, warn) => warning.code === 'CIRCULAR_DEPENDENCY' || warn(warning)

/**
 * V8 compiles a module's own constants and functions into its loops, but looks up imported ones every time. So what runs in
 * an update shares one file, apart from the few parts that the sheet parsers need too.
 */
function manualChunks(id, { getModuleInfo }) {
  if (!/^(components|systems|src.commands|src.events)\b/.test(relative('.', id))) return undefined
  const users = new Set([id])
  for (const user of users) for (const importer of getModuleInfo(user).importers) users.add(importer)
  return users.has(resolve(input.sheets)) ? undefined : 'runtime'
}

rmSync(dir, { recursive: true, force: true })

export default [
  {
    input,
    external,
    onwarn,
    output: {
      dir,
      sourcemap: true,
      chunkFileNames: 'shared/[name]-[hash].js',
      manualChunks,
      onlyExplicitManualChunks: true,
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
  { input, external, onwarn, output: { dir, chunkFileNames: 'shared/[name]-[hash].d.ts' }, plugins: [dts()] },
]
