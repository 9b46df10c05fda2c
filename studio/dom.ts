export function createCanvas(properties: Partial<HTMLCanvasElement>): HTMLCanvasElement {
  return Object.assign(document.createElement('canvas'), properties)
}

/** Writes only a text that differs, so that calling it every frame costs no layout. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text
}
