import { startStudio } from '../../studio/app'
import type { SpineArt } from '../../studio/files/art'
import { loadExample } from './examples'

void startStudio({
  loadSpine: async (version) =>
    version === '4.2' ? import('spine-pixi-4.2') : ((await import('spine-pixi-4.3')) as unknown as SpineArt['runtime']),
  examples: [
    { title: 'Knight example', state: 'slash', load: () => loadExample('knight') },
    { title: 'Spine example', load: () => loadExample('fox') },
  ],
})
