import { parseArgs } from 'node:util'

const PLATFORMS = ['node', 'chromium']

/** The scenes that the command line names, and the platforms: both, unless it has `--node` or `--chromium`. */
export function readOptions() {
  const options = Object.fromEntries(PLATFORMS.map((platform) => [platform, { type: 'boolean' }]))
  const { values, positionals } = parseArgs({ options, allowPositionals: true })
  const named = PLATFORMS.filter((platform) => values[platform])
  return { chosen: positionals, platforms: named.length > 0 ? named : PLATFORMS }
}
