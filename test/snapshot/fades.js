// How test/fixtures/v1-fades/expected.json looks at a world. `api` is the package's main entry point.
const round = (value) => Math.round(value * 1e6 + 0.137) / 1e6

function describeEntity(api, world, eid) {
  const { Pose } = api.setupAnimation(world)
  const { states, layers } = api.getLibrary(world, eid).definition
  const playing = Object.keys(states).filter((name) => api.isPlaying(world, eid, name))
  return [
    `frame ${Pose.frame[eid]}${Pose.flipX[eid] ? ' flipped' : ''}`,
    `y ${round(Pose.y[eid])}`,
    `rotation ${round(Pose.rotation[eid])}`,
    `layers ${layers.map(({ name }) => round(api.getLayerWeight(world, eid, name)))}`,
    ...playing.map(
      (name) => `${name} ${round(api.getWeight(world, eid, name))} at ${round(api.getTime(world, eid, name))}`,
    ),
  ].join('; ')
}

export function watchFades(api, world, eids) {
  const events = []
  api.onEvent(world, ({ eid, type, name, state, layer, late }) => {
    events.push([eid, type, name, state, layer, round(late)].filter((part) => part).join(' '))
  })
  return Array.from({ length: 11 }, (_, step) => {
    if (step > 0) api.updateAnimation(world, 0.093)
    return { entities: eids.map((eid) => describeEntity(api, world, eid)), events: events.splice(0) }
  })
}
