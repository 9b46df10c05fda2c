import { Container, RenderContainer, type Renderer } from 'pixi.js'
import { addRowBounds } from './bounds'
import { Fallback, showFallback } from './fallback'
import type { Frames } from './frames'
import { CrowdMesh, destroyMesh, drawMesh, drawsMesh } from './mesh'
import type { Rows } from './rows'

/** The part of a crowd's view that has its bounds and draws its rows, in the way that suits the renderer at hand. */
export class CrowdBody extends RenderContainer {
  private readonly mesh = new CrowdMesh()
  private fallback: Fallback | undefined = undefined

  constructor(
    private readonly rows: Rows,
    private readonly frames: Frames,
  ) {
    super({ label: 'crowd body', addBounds: (bounds) => addRowBounds(bounds, rows, frames) })
    // The scene may still change here, and no longer in `render`.
    this.onRender = (renderer) => this.chooseWay(renderer)
  }

  /** Tells Pixi that the bounds have changed. */
  rowsChanged(): void {
    this.onViewUpdate()
  }

  private chooseWay(renderer: Renderer): void {
    const fallsBack = !drawsMesh(renderer)
    if (fallsBack && !this.fallback) this.parent?.addChildAt<Container>((this.fallback = new Fallback()).view, 0)
    if (!this.fallback) return
    this.fallback.view.visible = fallsBack
    if (fallsBack) showFallback(this.fallback, renderer, this.rows, this.frames, this.roundPixels)
  }

  override render(renderer: Renderer): void {
    if (drawsMesh(renderer)) drawMesh(this.mesh, renderer, this, this.rows, this.frames)
  }

  /** Takes no options, because the textures are the game's. */
  override destroy(): void {
    if (this.destroyed) return
    destroyMesh(this.mesh)
    this.fallback?.view.destroy({ children: true })
    super.destroy()
  }
}
