// Lengths are in pixels throughout, since rem would follow the page.

/** An important rule on the host outranks even the page's important ones, and `all` cuts off what would be inherited. */
const ISOLATE = `
:host { all: initial !important; display: contents !important; direction: ltr !important; }
:host::before, :host::after { content: none !important; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
`

const FRAME = `
.panel {
  --surface: #16151f; --raised: #23222f; --hover: #302e41; --sunken: #0e0d15; --line: #2d2b3c;
  --text: #eceaf7; --muted: #a09eb8; --accent: #f7c548; --blue: #6fb1f7; --green: #8fd672; --red: #ff8a7d; --violet: #c3a1ff;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  display: flex; flex-direction: column; height: 100%; overflow: hidden;
  background: var(--surface); color: var(--text); color-scheme: dark; accent-color: var(--accent);
  font: 12px/18px system-ui, 'Segoe UI', Roboto, sans-serif; scrollbar-color: var(--hover) transparent;
}
.floating {
  position: fixed; z-index: 2147483001; top: var(--inspector-top, 8px); right: 8px;
  width: 384px; max-width: calc(100vw - 16px); height: auto; max-height: calc(100vh - 8px - var(--inspector-top, 8px));
  border: 1px solid var(--line); border-radius: 10px; box-shadow: 0 8px 32px #0007;
}
.wide { width: 760px; }
.left { right: auto; left: 8px; }
.folded { height: auto; }
.floating.folded { width: auto; }
.folded > :not(header) { display: none; }
.folded header button:not([aria-expanded]) { display: none; }
.folded [aria-expanded] { transform: scaleY(-1); }
header { display: flex; align-items: center; gap: 2px; padding: 5px 6px 5px 12px; }
h2 { flex: 1; margin: 0 12px 0 0; font-size: 13px; font-weight: 600; }
h2::before { content: ''; display: inline-block; width: 8px; height: 8px; margin-right: 8px; border-radius: 2px; background: var(--accent); transform: rotate(45deg); }
header button, .answer button { background: none; color: var(--muted); }
p { margin: 0; }
.controls { display: flex; flex-wrap: wrap; gap: 6px 24px; padding: 0 12px 10px; }
.controls > * { flex: 1 1 320px; min-width: 0; }
.chooser, .transport, .player, .under { display: flex; align-items: center; gap: 4px; }
.chooser input { width: 64px; border-radius: 0; text-align: center; }
.about { flex: 1; margin-left: 6px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-weight: 600; }
.transport > :last-child { margin-left: auto; }
.transport .segments { margin-left: 6px; }
.problem { padding: 6px 12px; background: #3b1d21; color: #ffc2ba; overflow-wrap: anywhere; }
.diagnosis { flex: none; margin: 0; padding: 4px 12px; color: var(--muted); white-space: pre-line; overflow-wrap: anywhere; }
.diagnosis.found { background: #3a3118; color: #f3dc9e; }
.diagnosis:empty { padding: 0; }
.problem:empty { padding: 0; }
.column { flex: 1 1 340px; min-width: 0; box-shadow: -1px 0 var(--line); }
.sections { display: flex; flex-wrap: wrap; align-content: start; flex: 1 1 auto; min-height: 0; overflow: hidden auto; scrollbar-width: thin; overscroll-behavior: contain; }
details { border-top: 1px solid var(--line); }
details > div { padding: 0 12px 8px; }
summary { padding: 5px 12px; color: var(--muted); font-size: 10px; font-weight: 600; letter-spacing: .08em; text-transform: uppercase; cursor: pointer; user-select: none; }
summary:hover { color: var(--text); }
.answer { flex: none; padding: 4px 6px 10px 12px; border-top: 1px solid var(--accent); background: var(--raised); }
.answer p { display: flex; align-items: center; justify-content: space-between; overflow-wrap: anywhere; }
.answer pre { max-height: 180px; margin: 0; overflow: auto; font: 11px/17px var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; scrollbar-width: thin; }
.note { color: var(--muted); font-size: 11px; font-variant-numeric: tabular-nums; }
p.note { margin-top: 4px; overflow-wrap: anywhere; }
.number { color: var(--muted); font: 11px/18px var(--mono); text-align: right; white-space: nowrap; }
.name { display: flex; align-items: baseline; min-width: 0; overflow: hidden; white-space: nowrap; }
.name > * { overflow: hidden; text-overflow: ellipsis; }
.name > .kind { flex: 1 1 0; margin-left: 6px; color: var(--muted); font-size: 10px; }
strong { font-weight: 600; }
`

const CONTROLS = `
button, select, input[type=text], input[type=number] { height: 24px; min-width: 0; margin: 0; padding: 0 8px; border: 0; border-radius: 5px; background: var(--raised); color: inherit; font: inherit; }
button { flex: none; cursor: pointer; white-space: nowrap; }
button:has(.icon) { width: 26px; padding: 0; }
button:hover:enabled, select:hover { background: var(--hover); }
button:disabled { opacity: .4; cursor: default; }
button[aria-pressed=true], button[aria-pressed=true]:hover:enabled { background: #40371f; color: var(--accent); }
button.on, button.on:hover:enabled, button[aria-current=true], button[aria-current=true]:hover:enabled { background: var(--accent); color: #1b1503; }
input[type=text], input[type=number] { background: var(--sunken); font: 11px var(--mono); appearance: textfield; }
input::-webkit-inner-spin-button { display: none; }
:focus-visible, .timeline:has(:focus-visible) { outline: 2px solid var(--blue); outline-offset: -2px; }
.icon { display: block; width: 14px; height: 14px; margin: auto; fill: none; stroke: currentColor; stroke-width: 1.6; stroke-linecap: round; stroke-linejoin: round; }
.segments { display: flex; gap: 1px; overflow: hidden; flex: none; border-radius: 5px; }
.segments button { border-radius: 0; }
.bar { display: block; height: 6px; overflow: hidden; border-radius: 3px; background: var(--raised); }
.bar i { display: block; height: 100%; transform: scaleX(0); transform-origin: left; background: var(--blue); }
.weight i { background: var(--green); }
.chips { display: flex; flex-wrap: wrap; gap: 4px; }
.chips button { max-width: 100%; height: 22px; overflow: hidden; text-overflow: ellipsis; }
.chips sup { margin-left: 3px; font-size: 9px; line-height: 0; opacity: .75; }
.buffered { box-shadow: inset 0 0 0 1px var(--accent); }
`

const TREE = `
.player select { flex: 1; padding: 0 4px; text-overflow: ellipsis; }
.tree { min-height: calc(var(--rows) * 22px); margin-top: 6px; }
.layer, .playback { display: grid; grid-template-columns: minmax(0, 1fr) 36% 36px 28px; align-items: center; gap: 6px; height: 22px; }
.layer .name { grid-column: span 2; }
.playback .name { height: 100%; line-height: 22px; }
.playback .name button { flex: 0 1 auto; height: 22px; padding: 0 4px; background: none; }
.playback .name button:hover { background: var(--hover); }
.indent { flex: none; align-self: stretch; width: 4px; margin-left: 6px; border-left: 1px solid var(--hover); }
.faint > * { opacity: .55; }
.timeline { position: relative; height: 18px; border-radius: 4px; }
.timeline > * { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; border-radius: 4px; }
.timeline .bar i { background: #2f5586; }
.timeline input { opacity: 0; cursor: ew-resize; appearance: none; }
.timeline input:disabled { cursor: default; }
.timeline input::-webkit-slider-thumb { width: 1px; height: 18px; appearance: none; }
.timeline input::-moz-range-thumb { width: 1px; border: 0; }
.clock { font: 10px/17px var(--mono); text-align: center; white-space: nowrap; }
.cues b { position: absolute; bottom: 0; height: 3px; background: var(--red); }
.cues .marker { min-width: 2px; height: 5px; margin-left: -1px; background: var(--accent); }
.parameter-row { display: grid; grid-template-columns: minmax(0, 1fr) 26% 58px 26px 26px; align-items: center; gap: 4px; height: 26px; }
.parameter-row button { height: 22px; }
.parameter-row button[aria-pressed=false] { background: none; color: var(--muted); }
.parameter-row input[type=number] { padding: 0 6px; text-align: right; }
.parameter-row input[type=range] { min-width: 0; height: 14px; margin: 0 4px 0 0; appearance: none; background: linear-gradient(var(--hover), var(--hover)) center / 100% 4px no-repeat; cursor: pointer; }
.parameter-row input::-webkit-slider-thumb { width: 12px; height: 12px; border-radius: 6px; background: var(--accent); appearance: none; }
.parameter-row input::-moz-range-thumb { width: 12px; height: 12px; border: 0; background: var(--accent); }
.flag { grid-column: span 2; display: flex; align-items: center; gap: 6px; color: var(--muted); cursor: pointer; }
.flag input { width: 14px; height: 14px; margin: 0; }
.timing { display: grid; grid-template-columns: 118px 1fr 68px; align-items: center; gap: 6px; }
`

const GRAPH = `
.controller + .controller { margin-top: 8px; }
.graph { max-height: 320px; margin: 4px 0; padding: 2px; overflow: auto; border-radius: 6px; background: var(--sunken); scrollbar-width: thin; }
.graph svg { display: block; max-width: 100%; margin: auto; }
.graph .note { margin: 6px; }
.arrow { color: #6a6788; }
.arrow path { fill: none; stroke: currentColor; stroke-width: 1.2; }
.arrow .reach { stroke: transparent; stroke-width: 9; }
.arrow .tip { fill: currentColor; stroke: none; }
.arrow.any .line, .box.any rect { stroke-dasharray: 3 3; }
.arrow:hover { color: var(--text); }
.arrow.taken { color: var(--accent); }
.box[role] { cursor: pointer; outline: none; }
.box rect { fill: var(--raised); stroke: #454260; }
.box[role]:hover rect { stroke: var(--text); }
.box:focus-visible rect { stroke: var(--blue); stroke-width: 3; }
.box text { fill: var(--text); font-size: 11px; text-anchor: middle; dominant-baseline: central; user-select: none; }
.box circle { fill: var(--green); stroke: var(--sunken); }
.box.any rect { fill: none; }
.box.any text { fill: var(--muted); }
.box[aria-current=true] rect { fill: var(--accent); }
.box[aria-current=true] text { fill: #1b1503; }
.exits { min-height: calc(var(--rows) * 20px); }
.exits p { display: flex; flex-wrap: wrap; align-items: center; gap: 0 4px; min-height: 20px; overflow-wrap: anywhere; }
.goal { min-width: 76px; }
.rule { padding: 0 5px; border-radius: 4px; background: var(--raised); color: var(--muted); font: 10px/16px var(--mono); }
.rule[data-holds=true] { background: #24391f; color: var(--green); }
.rule[data-holds=true]::before { content: '✓ '; }
`

const TRACE = `
.event { --kind: var(--blue); }
.transition { --kind: var(--accent); }
.command { --kind: var(--text); }
.entry.parameter, .filter.parameter { --kind: var(--green); }
.logic { --kind: var(--violet); }
.chips .filter { display: block; height: 20px; padding: 0 6px; background: none; color: var(--muted); font-size: 11px; text-decoration: line-through; }
.chips .filter[aria-pressed=true], .chips .filter[aria-pressed=true]:hover:enabled { background: var(--raised); color: var(--kind); text-decoration: none; }
.trace { height: 134px; margin: 6px 0 4px; padding: 3px 0; overflow: hidden auto; border-radius: 6px; background: var(--sunken); scrollbar-width: thin; }
.wide .trace { height: 230px; }
.trace:empty::before { content: 'Nothing since this entity was chosen.'; display: block; padding: 4px 8px; color: var(--muted); }
.trace .entry { display: flex; align-items: baseline; gap: 8px; width: 100%; height: auto; padding: 0 8px; border-radius: 0; background: none; text-align: left; white-space: normal; }
.trace .entry:hover { background: var(--raised); }
.entry .number { flex: none; min-width: 34px; font-size: 10px; line-height: 16px; }
.entry .text { color: var(--kind); font-size: 11px; line-height: 16px; overflow-wrap: anywhere; }
.under .note { flex: 1; }
.under button { height: 20px; font-size: 11px; }
`

export const PANEL_STYLES = ISOLATE + FRAME + CONTROLS + TREE + GRAPH + TRACE

export const OVERLAY_STYLES = `${ISOLATE}
svg { position: fixed; z-index: 2147483000; pointer-events: none; font: 600 11px system-ui, sans-serif; user-select: none; }
.picking { pointer-events: all; cursor: crosshair; box-shadow: inset 0 0 0 2px #f7c548; }
text { fill: currentColor; stroke: #16151f; stroke-width: 3; stroke-linejoin: round; paint-order: stroke; }
polygon { fill: none; stroke: currentColor; stroke-width: 1.5; }
.chosen { color: #f7c548; }
.hovered { color: #fff; }
.facing, .anchor { stroke: #16151f; stroke-width: 2; stroke-linejoin: round; paint-order: stroke; }
.facing { fill: #8fd0ff; }
.anchor { fill: currentColor; }
.hitbox { color: #ff8a7d; }
.hitbox polygon { fill: #ff335544; stroke: #ff3355; }
`
