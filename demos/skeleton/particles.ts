import { Container, Graphics } from 'pixi.js'

interface Particle {
  readonly view: Graphics
  readonly dx: number
  readonly dy: number
  /** From 1 down to 0. */
  life: number
}

const LIFE_SECONDS = 0.6

/** Dust and bolts. They stay where they are in the world, so they move back as the fox moves on. */
export function addParticles(scene: Container) {
  const layer = scene.addChild(new Container())
  const particles = new Set<Particle>()

  function add(view: Graphics, x: number, y: number, angle: number, speed: number): void {
    layer.addChild(view).updateTransform({ x, y, rotation: angle })
    particles.add({ view, dx: Math.cos(angle) * speed, dy: Math.sin(angle) * speed, life: 1 })
  }

  function dust(x: number, force: number): void {
    for (const angle of [-2.9, -2.2, -0.5])
      add(new Graphics().circle(0, 0, 4 + 5 * force).fill(0xfff3dc), x, -4, angle, 60 * force)
  }

  function bolt(x: number, y: number, angle: number): void {
    const view = new Graphics().roundRect(-8, -7, 64, 14, 7).fill(0x2fb6e8).roundRect(8, -3, 42, 6, 3).fill(0xffffff)
    add(view, x, y, angle, 1500)
  }

  function update(dt: number, moved: number): void {
    for (const particle of particles) {
      const { view, dx, dy } = particle
      view.position.set(view.x + dx * dt - moved, view.y + dy * dt)
      particle.life -= dt / LIFE_SECONDS
      view.alpha = Math.min(1, particle.life * 1.5)
      if (particle.life <= 0 && particles.delete(particle)) view.destroy()
    }
  }

  return { dust, bolt, update }
}
