import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'
import { aliases } from '../aliases.js'

const root = fileURLToPath(new URL('.', import.meta.url))
const pages = ['.', ...readdirSync(root)].map((folder) => join(root, folder, 'index.html')).filter(existsSync)

export default defineConfig({
  base: './',
  appType: 'mpa',
  resolve: { alias: aliases },
  optimizeDeps: { entries: pages },
  build: { target: 'es2022', rolldownOptions: { input: pages } },
})
