// Loading this module puts the navigation bar at the top of a demo's page.
import { DEMOS } from './catalog'
import { element } from './dom'

const links = DEMOS.map(({ name, title }) => {
  const ariaCurrent = location.pathname.replace(/index\.html$/, '').endsWith(`/${name}/`) ? 'page' : null
  return element('a', { href: `../${name}/`, ariaCurrent }, title)
})
const brand = element(
  'a',
  { href: '../', className: 'brand' },
  element('img', { src: '../icon.svg', alt: '' }),
  'bitecs-animation',
)
document.body.prepend(element('header', { className: 'bar' }, brand, element('nav', { ariaLabel: 'Demos' }, ...links)))
