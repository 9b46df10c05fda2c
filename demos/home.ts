import { startParade } from './parade'
import { DEMOS } from './shared/catalog'
import { byId, element } from './shared/dom'

for (const { name, title, topic, summary } of DEMOS) {
  const picture = element('img', { src: `./thumbnails/${name}.png`, alt: '' })
  const heading = element('h2', {}, title, element('small', {}, topic))
  byId('cards').append(
    element('a', { className: 'card', href: `./${name}/` }, picture, heading, element('p', {}, summary)),
  )
}

await startParade()
