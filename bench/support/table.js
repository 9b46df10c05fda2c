const COLUMNS = {
  scene: 'Scene',
  platform: 'In',
  ours: 'Ours',
  against: 'Against',
  theirs: 'Theirs',
  result: 'Result',
  target: 'Target',
  garbage: 'Allocated per update',
}

const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3))

/** Milliseconds as a cell of the table. */
export const ms = (value) => `${figure(value)} ms`

/** A row for a scene that should be `target` times as fast as its peer. Times are in milliseconds. */
export function faster({ ours, against, theirs, target, ...rest }) {
  const ratio = theirs / ours
  return {
    ours: ms(ours),
    against,
    theirs: ms(theirs),
    result: `${figure(ratio)}× as fast`,
    target: target && `≥ ${target}×${ratio < target ? ', missed' : ''}`,
    ...rest,
  }
}

/** A row for a scene that should cost at most `target` times as much as its reference. */
export function costs({ ours, against, theirs, target, format = ms, ...rest }) {
  const ratio = ours / theirs
  return {
    ours: format(ours),
    against,
    theirs: format(theirs),
    result: `${figure(ratio)}× the time`,
    target: target && `≤ ${target}×${ratio > target ? ', missed' : ''}`,
    ...rest,
  }
}

/** Rows as a Markdown table. */
export function formatTable(rows) {
  const keys = Object.keys(COLUMNS)
  const lines = [COLUMNS, ...rows].map((row) => keys.map((key) => String(row[key] ?? '')))
  const widths = keys.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)))
  const rule = widths.map((width) => '-'.repeat(width))
  return [lines[0], rule, ...lines.slice(1)]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n')
}
