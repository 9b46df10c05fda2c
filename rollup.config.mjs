import { existsSync, rmSync } from 'node:fs'
import typescript from '@rollup/plugin-typescript'
import { dts } from 'rollup-plugin-dts'

const input = { index: 'src/index.ts' }
for (const name of ['sheets', 'pixi', 'spine', 'inspector']) {
  if (existsSync(`src/${name}/index.ts`)) input[name] = `src/${name}/index.ts`
}
const dir = process.env.DIST ?? 'dist'
const external = (id) => !/^[./\0]|^[a-z]:[\\/]/i.test(id)

rmSync(dir, { recursive: true, force: true })

export default [
  {
    input,
    external,
    output: { dir, sourcemap: true, chunkFileNames: 'shared/[name]-[hash].js' },
    plugins: [typescript({ include: ['{components,systems,src}/**/*.ts'], noEmit: false, outDir: dir })],
  },
  { input, external, output: { dir, chunkFileNames: 'shared/[name]-[hash].d.ts' }, plugins: [dts()] },
]
