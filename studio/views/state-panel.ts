import type { LibraryDefinition, Wrap } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { customEasings, EASINGS } from '../model/compile'
import { patch, removeState, renameState, setState } from '../model/edits'
import { layersOf } from '../model/layers'
import { parseNumber } from '../model/numbers'
import { describeKind, type Fields, fieldsOf, own, realName } from '../model/states'
import { attempt, edit, look, studio } from '../model/studio'
import { parseFade, showTime } from '../model/times'
import { player } from '../preview/player'
import { timelineOf } from '../preview/timeline'
import { type Markup, named, type Option, refusalAt, selectRow, textRow } from './fields'
import { duplicate } from './new-state'
import { stateOptions } from './state-list'
import { fadeRow, speedRow, timeRow } from './time-fields'

const WRAPS: Option<Wrap>[] = [
  ['loop', 'loop: go round'],
  ['pingpong', 'pingpong: there and back'],
  ['hold', 'hold: stay on the last pose'],
  ['once', 'once: stop at the end'],
]

const FACES: Option<LibraryDefinition['faces']>[] = [[undefined, '(not side-on)'], ...named(['right', 'left'] as const)]

const cycles = (wrap: Wrap | undefined) => wrap !== 'hold' && wrap !== 'once'

/** A choice of a state, or of none. */
function stateRow(
  id: string,
  name: string | undefined,
  choose: (name: string | undefined) => void,
  help: string,
): Markup {
  const options: Option<string | undefined>[] = [[undefined, '(none)'], ...stateOptions()]
  return selectRow(id, name === undefined ? name : realName(studio.definition, name), options, choose, help)
}

export function statePanel(name: string): Markup {
  const { definition, library, view, work } = studio
  const fields = fieldsOf(definition, name)
  const timing = name === view.state ? player.timeline : timelineOf(library, name, view)
  const set = (changes: Fields) => edit((present) => setState(present, name, changes))
  const rename = (after: string) => {
    edit((present) => renameState(present, name, after))
    look({ state: after, to: after })
  }
  const remove = () => attempt('Delete state', () => edit((present) => removeState(present, name)))
  // The art's own states keep their names, by which a new export of it finds them.
  const added = !own(work.art?.states, name)
  const borrowed = timing.chain.map((each) => fieldsOf(definition, each).wrap).find(Boolean)
  const usualWrap = fields.type === 'sequence' ? 'hold' : fields.wrap ? 'default' : (borrowed ?? 'loop')
  const easings = named([...EASINGS, ...customEasings(definition)])
  const repeat = {
    id: 'Repeat',
    value: `${fields.repeat ?? ''}`,
    placeholder: 'no limit',
    enter: (text: string) => set({ repeat: text.trim() ? parseNumber(text) : undefined }),
  }
  const layers = layersOf(definition).map(({ name }) => name)
  const end = timing.length < Infinity ? timing.length : undefined

  return html`<section>
    <h2>State <small>${describeKind(fields)}</small></h2>
    ${added ? textRow('Name', { id: 'State name', value: name, enter: rename }) : html`<p class="title">${name}</p>`}
    ${fadeRow({
      label: 'Fade in',
      help: 'The fade into this state, unless a pair has its own. "remaining" lasts until the other state ends.',
      timing: timelineOf(library, name),
      value: fields.fade,
      otherwise: definition.fade ?? 0,
      set: (fade) => set({ fade }),
    })}
    ${speedRow(fields.speed, timing, (speed) => set({ speed }))}
    ${timeRow({ label: 'Start', help: 'Where it starts. With this set, it restarts each time that it is played.', timing, value: fields.startTime, otherwise: 0, set: (startTime) => set({ startTime }) })}
    ${timeRow({ label: 'End', help: 'When it reports its end and hands over.', timing, value: fields.endTime, otherwise: end, set: (endTime) => set({ endTime }) })}
    ${selectRow('Easing', fields.easing ?? 'linear', easings, (easing) => set({ easing }), 'The shape of the fade into this state.')}
    ${
      fields.type === 'controller'
        ? nothing
        : selectRow<Wrap | undefined>(
            'Wrap',
            fields.wrap,
            [[undefined, `(${usualWrap})`], ...WRAPS],
            (wrap) => set({ wrap, ...(!cycles(wrap) && { repeat: undefined }) }),
            'What it does at the end of a pass.',
          )
    }
    ${fields.type !== 'controller' && cycles(fields.wrap) ? textRow('Repeat', repeat, 'How many cycles it plays before it ends and holds.') : nothing}
    ${stateRow('Next', fields.next, (next) => set({ next }), 'The state that follows its end.')}
    ${layers.length > 1 ? selectRow('Layer', fields.layer ?? layers[0], named(layers), (layer) => set({ layer })) : nothing}
    ${layers.length > 1 ? fadeRow({ label: 'Out', help: 'Fades its layer out over this time from its end, so that it does not stick.', timing, value: fields.fadeOut, set: (fadeOut) => set({ fadeOut }) }) : nothing}
    <div class="line spread">
      <button @click=${() => attempt('Delete state', () => duplicate(name))}>Duplicate</button>
      ${added ? html`<button class="danger" @click=${remove}>Delete state</button>` : nothing}
    </div>
    ${refusalAt('Delete state')}
  </section>`
}

export function libraryPanel(): Markup {
  const { name, fade, initial, faces } = studio.definition
  const set = (changes: Partial<LibraryDefinition>) => edit((definition) => patch(definition, changes))
  return html`<section>
    <h2>Library</h2>
    ${textRow('Name', { id: 'Library name', value: name ?? '', enter: (text) => set({ name: text || undefined }) })}
    ${textRow(
      'Fade',
      {
        id: 'Library fade',
        value: fade === undefined ? '' : showTime(fade),
        placeholder: '0s',
        enter: (text) => set({ fade: parseFade(text, 's') }),
      },
      'The fade when neither a pair nor the state names one: 0.2s, 0.5x or 3f.',
    )}
    ${stateRow('Initial', initial, (initial) => set({ initial }), 'The state that plays first.')}
    ${selectRow('Side', faces, FACES, (faces) => set({ faces }), 'Side-on art is mirrored while the entity faces the other way.')}
  </section>`
}
