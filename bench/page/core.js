import * as core from 'bitecs-animation'
import { raceCore } from '../support/race-core.js'

export default () => raceCore(core).time
