import { rmSync } from 'node:fs'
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

rmSync(dir, { recursive: true, force: true })

export default [
  {
    input,
    external,
    onwarn,
    output: { dir, sourcemap: true, chunkFileNames: 'shared/[name]-[hash].js' },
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
