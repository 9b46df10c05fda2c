// Building and updating elements. Names from a game's files only ever become text or attribute values.

type Attributes = Record<string, string | number | undefined>
type Child = Node | string

function fill<T extends Element>(node: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) node.setAttribute(name, String(value))
  for (const child of children) node.append(child)
  return node
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElement(tag), attributes, children)
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children)
}

/** Strokes on a 16 by 16 grid. */
const ICONS = {
  previous: 'M10 3.5 5.5 8 10 12.5',
  next: 'M6 3.5 10.5 8 6 12.5',
  pick: 'M8 1v4M8 11v4M1 8h4M11 8h4M8 3.5a4.5 4.5 0 1 0 .01 0',
  overlay: 'M2 5.5V2h3.5M10.5 2H14v3.5M14 10.5V14h-3.5M5.5 14H2v-3.5M6.5 6.5h3v3h-3z',
  side: 'M5 2.5 2 5.5l3 3M2 5.5h11M11 7.5l3 3-3 3M14 10.5H3',
  wide: 'M2 3h12v10H2zM8 3v10',
  fold: 'M3.5 10 8 5.5l4.5 4.5',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  resume: 'M5 3v10l8-5z',
  step: 'M3.5 3.5v9L10 8zM12.5 3.5v9',
  lock: 'M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2',
  log: 'M3 4h10M3 8h10M3 12h6',
  close: 'M4 4l8 8M12 4l-8 8',
}

export function icon(name: keyof typeof ICONS): SVGSVGElement {
  return svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: ICONS[name] }))
}

/** `label` is its tooltip and its name for assistive technology. */
export function button(label: string, face: Child, onClick: (event: MouseEvent) => void): HTMLButtonElement {
  const node = html('button', { type: 'button', title: label, 'aria-label': label }, face)
  node.addEventListener('click', onClick)
  return node
}

// These write only what differs, so that calling them on every frame costs no layout.

export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text
}

export function setAttribute(node: Element, name: string, value: string | number | boolean): void {
  if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value))
}

export function setPressed(node: Element, pressed: boolean): void {
  setAttribute(node, 'aria-pressed', pressed)
}

/** Elements that stay are not moved needlessly, so they keep the focus and a drag in progress. */
export function setChildren(parent: Element, children: readonly Element[]): void {
  const wanted = new Set(children)
  for (const child of Array.from(parent.children)) if (!wanted.has(child)) child.remove()
  let place = parent.firstElementChild
  for (const child of children) {
    if (child === place) place = child.nextElementSibling
    else parent.insertBefore(child, place)
  }
}

/** A bar whose length is set from 0 to 1. */
export function createBar(className: string) {
  const level = html('i')
  const set = (share: number) => void (level.style.transform = `scaleX(${Math.max(0, Math.min(1, share)).toFixed(3)})`)
  return { element: html('span', { class: `bar ${className}` }, level), set }
}

/** A shadow root that the page's styles do not reach, under a new host in `parent`. */
export function createShadow(parent: Element, tag: string, css: string): ShadowRoot {
  const root = parent.appendChild(document.createElement(tag)).attachShadow({ mode: 'open' })
  // Unlike a style element, a constructed sheet is allowed under a strict content security policy.
  const sheet = new (parent.ownerDocument.defaultView ?? window).CSSStyleSheet()
  sheet.replaceSync(css)
  root.adoptedStyleSheets = [sheet]
  return root
}
