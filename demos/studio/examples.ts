import type { LibraryDefinition } from 'bitecs-animation'
import { setState } from '../../studio/model/edits'
import { toProjectFile } from '../../studio/model/project'
import type { Fields } from '../../studio/model/states'
import type { Work } from '../../studio/model/studio'
import { baseName } from '../../studio/files/art'
import { loadSheetArt } from '../../studio/files/sheet-art'
import { loadSpineArt } from '../../studio/files/spine-art'

interface Example extends Omit<LibraryDefinition, 'states'> {
  readonly paths: readonly string[]
  /** Changes to the art's states, and new ones. */
  readonly tuning: Readonly<Record<string, Fields>>
}

const attack: Fields = { wrap: 'hold', fade: 0.05, next: 'idle' }
const move: Fields = {
  type: 'linear',
  parameter: 'speed',
  children: [
    { state: 'idle', at: 0, sync: false },
    { state: 'walk', at: 1 },
    { state: 'run', at: 2.5 },
  ],
}

const knight: Example = {
  paths: ['art/knight.json', 'art/knight.png'],
  initial: 'idle',
  fade: 0.15,
  fades: [
    { from: 'idle', to: 'slash', duration: 0.2 },
    { from: 'run', to: 'idle', duration: 0.3 },
    { from: 'slash', to: 'backhand', duration: '1f' },
    { from: '*', to: 'flinch', duration: 0 },
  ],
  parameters: {
    speed: { type: 'float', default: 1.4 },
    sideways: { type: 'float' },
    forward: { type: 'float', default: 0.4 },
  },
  tuning: {
    slash: {
      ...attack,
      events: [
        { name: 'hitbox', at: '2f', until: '4f', actions: [{ call: 'toggleSword', args: [{ event: 'type' }] }] },
        { name: 'canCombo', at: '4f', until: '1x' },
      ],
    },
    backhand: attack,
    smash: attack,
    flinch: attack,
    move,
    strafe: {
      type: 'polar',
      parameter: ['sideways', 'forward'],
      children: [
        { state: 'idle', at: [0, 0], sync: false },
        { state: 'walk', at: [0, 1] },
        { state: 'back', at: [0, -1] },
        { state: 'strafeLeft', at: [-1, 0] },
        { state: 'strafeRight', at: [1, 0] },
      ],
    },
  },
}

const fox: Example = {
  paths: ['spine/fox-4.2.json', 'spine/fox.atlas', 'spine/fox.png'],
  initial: 'walk',
  fade: 0.25,
  fades: [{ from: 'run', to: 'idle', duration: 0.5 }],
  parameters: { speed: { type: 'float', default: 1.4 } },
  tuning: { leap: { wrap: 'hold', fade: 0.12, endTime: '0.9x', next: 'idle' }, move },
}

async function fetchFile(path: string) {
  const response = await fetch(`../${path}`)
  if (!response.ok) throw new Error(`The example's file ${path} could not be fetched (${response.status}).`)
  return toProjectFile(baseName(path), new Uint8Array(await response.arrayBuffer()))
}

export async function loadExample(name: 'knight' | 'fox'): Promise<Work> {
  const { paths, tuning, ...rest } = { knight, fox }[name]
  const files = await Promise.all(paths.map(fetchFile))
  const art = await (name === 'fox' ? loadSpineArt(files) : loadSheetArt(files))
  let definition: LibraryDefinition = { name, ...rest, states: art.states }
  for (const [state, fields] of Object.entries(tuning)) definition = setState(definition, state, fields)
  return { art, project: { files: art.files, example: true, definition }, untouched: true }
}
