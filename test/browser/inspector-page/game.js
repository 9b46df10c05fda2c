// A small game on a manual clock: a knight drawn as a sprite, and goblins drawn by the crowd.
import * as bitecs from 'bitecs'
import * as api from 'bitecs-animation'
import { createInspector } from 'bitecs-animation/inspector'
import { createCrowd, createSpriteAdapter, loadSheet } from 'bitecs-animation/pixi'
import { gatherDirections, getHitbox } from 'bitecs-animation/sheets'
import { Application, Container, Sprite } from 'pixi.js'

function defineFighter(sheet) {
  const states = gatherDirections(sheet.states)
  const hitbox = { name: 'hitbox', at: '2f', until: '4f' }
  return api.defineLibrary({
    name: 'fighter',
    initial: 'brain',
    fade: 0.2,
    layers: [{ name: 'body' }, { name: 'effects' }],
    parameters: {
      speed: { type: 'float' },
      armed: { type: 'bool', default: true },
      attack: { type: 'trigger' },
      hurt: { type: 'trigger' },
    },
    states: {
      ...states,
      slash: { ...states.slash, wrap: 'hold', events: [hitbox] },
      mirrored: {
        type: 'directional',
        directions: { right: 'slash-right', left: { state: 'slash-right', flipX: true } },
      },
      flinch: { ...states.flinch, wrap: 'hold' },
      flash: {
        curves: {
          tint: [
            [0, 0xff4040],
            [0.3, 0xffffff],
          ],
        },
        wrap: 'once',
        layer: 'effects',
      },
      move: {
        type: 'linear',
        parameter: 'speed',
        children: [
          { state: 'walk', at: 1 },
          { state: 'run', at: 2 },
        ],
      },
      brain: {
        type: 'controller',
        entry: 'idle',
        transitions: [
          { from: '*', to: 'flinch', when: [['hurt']] },
          { from: 'idle', to: 'move', when: [['speed', '>', 0.1]] },
          { from: 'move', to: 'idle', when: [['speed', '<=', 0.1]] },
          { from: 'move', to: 'slash', when: [['attack'], ['armed', '==', true]] },
          { from: 'slash', to: 'idle', exitTime: '1x' },
          { from: 'flinch', to: 'idle', exitTime: '1x' },
        ],
      },
    },
  })
}

const app = new Application()
await app.init({ width: 440, height: 400, background: 0x5ca457, autoStart: false })
// The canvas is stretched and the view is scaled, so that the overlay has both to follow.
app.canvas.style.cssText = 'display: block; width: 880px; height: 800px; image-rendering: pixelated'
document.body.append(app.canvas)
const [knight, goblin] = await Promise.all(
  ['knight', 'goblin'].map((name) => loadSheet(`/art/${name}.json`, { scaleMode: 'nearest' })),
)
const library = defineFighter(knight)

export function startGame(count) {
  const view = app.stage.addChild(new Container({ x: 20, y: 40, scale: 2 }))
  const world = bitecs.createWorld()
  const { Pose } = api.setupAnimation(world)
  const position = { x: new Float32Array(count + 1), y: new Float32Array(count + 1) }
  const crowd = createCrowd(world, { textures: goblin.textures, position })
  const sprites = createSpriteAdapter(world)
  const hero = view.addChild(new Sprite({ x: 50, y: 100 }))
  view.addChild(crowd.view)
  for (let i = 0; i < count; i++) {
    const eid = bitecs.addEntity(world)
    api.addAnimator(world, eid, library)
    position.x[eid] = 50 + (i % 250) * 50
    position.y[eid] = 100 + Math.floor(i / 250) * 50
    if (i === 0) sprites.attach(eid, hero, knight.textures)
    else crowd.add(eid)
  }
  api.onEvent(world, function strike() {}, { type: 'open' })

  const scene = {
    app,
    view,
    crowd,
    position,
    sheet: (eid) => (eid === 1 ? knight : goblin),
    sprite: (eid) => (eid === 1 ? hero : undefined),
  }
  const game = {
    ...bitecs,
    ...api,
    createInspector,
    world,
    position,
    sprites,
    crowd,
    diagnosis() {
      game.inspector.update()
      return document.querySelector('animation-inspector').shadowRoot.querySelector('.diagnosis').textContent
    },
    inspector: createInspector(world, { scene }),
    hitboxOf(eid) {
      const box = {}
      getHitbox(scene.sheet(eid), Pose.frame[eid], 'hitbox', Pose.flipX[eid], Pose.flipY[eid], box)
      return box
    },
    end() {
      api.disposeAnimation(world)
      view.destroy({ children: true })
    },
    /** Runs `steps` updates of `dt` each. */
    run(dt, steps = 1) {
      for (let i = 0; i < steps; i++) api.updateAnimation(world, dt)
      sprites.update()
      crowd.update()
      game.inspector.update()
    },
    render: () => app.render(),
  }
  game.run(0)
  return game
}
