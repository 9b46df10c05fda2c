// How test/fixtures/v1/expected.json looks at a world.
import * as api from 'bitecs-animation'

export const mood = api.defineMachine({ name: 'mood', states: { calm: {}, angry: { canExit: () => false } } })

const round = (value) => Math.round(value * 1e6 + 0.137) / 1e6

function describeEntity({ world, Pose }, eid) {
  const { states, parameters, layers } = api.getLibrary(world, eid).definition
  const playing = Object.keys(states).filter((name) => api.isPlaying(world, eid, name))
  return [
    `frame ${Pose.frame[eid]}${Pose.flipX[eid] ? ' flipped' : ''}`,
    ...['y', 'lean', 'glow', 'reach'].map((name) => `${name} ${round(api.getChannel(world, eid, name))}`),
    `moved ${round(api.getRootMotion(world, eid, 'x'))}`,
    `parameters ${Object.keys(parameters).map((name) => round(api.getParameter(world, eid, name)))}`,
    `layers ${layers.map(({ name }) => round(api.getLayerWeight(world, eid, name)))}`,
    `logic ${api.logicState(world, eid) ?? '-'} ${api.bufferedState(world, eid) ?? '-'}`,
    ...playing.map(
      (name) => `${name} ${round(api.getWeight(world, eid, name))} at ${round(api.getTime(world, eid, name))}`,
    ),
  ].join('; ')
}

export function watchSteps(cast) {
  return Array.from({ length: 9 }, (_, step) => {
    cast.log.length = 0
    if (step > 0) api.updateAnimation(cast.world, 0.17)
    const events = cast.log.filter(({ type }) => type)
    return {
      entities: cast.eids.map((eid) => describeEntity(cast, eid)),
      events: events.map(({ eid, type, name, state, layer, late, value }) =>
        [eid, type, name, state, layer, round(late), JSON.stringify(value)].filter((part) => part).join(' '),
      ),
    }
  })
}
