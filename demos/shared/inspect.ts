import type { World } from 'bitecs'
import type { Inspector, InspectorScene } from 'bitecs-animation/inspector'
import { byId, element } from './dom'
import { addButton } from './panel'

/**
 * Adds a button that docks the inspector beside the panel. Its code is fetched only then. Pass each frame's `dt`
 * through the function returned, so that the inspector can pause and step the game.
 */
export function addInspectorButton(world: World, scene?: InspectorScene): (dt: number) => number {
  const container = element('div', { className: 'dock' })
  let inspector: Inspector | undefined

  const button = addButton('Inspector', async () => {
    const { createInspector } = await import('bitecs-animation/inspector')
    if (inspector) {
      inspector.destroy()
      inspector = undefined
      container.remove()
    } else {
      byId('panel').after(container)
      inspector = createInspector(world, { container, scene })
    }
    button.ariaPressed = String(inspector !== undefined)
  })
  button.ariaPressed = 'false'

  return (dt) => inspector?.scale(dt) ?? dt
}
