import { studio } from '../model/studio'

export function download(suffix: string, text: string): void {
  const name = (studio.definition.name ?? '')
    .replace(/[^\p{L}\p{N}_-]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80)
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: `${name || 'animation'}.${suffix}` }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
