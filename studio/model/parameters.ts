import type { Condition, LibraryDefinition, ParameterDefinition, ParameterType } from 'bitecs-animation'
import { mapStates, patch, renameKey } from './edits'
import { own } from './states'

export const PARAMETER_TYPES = ['float', 'int', 'bool', 'trigger'] as const

export const isNumeric = (type?: ParameterType) => type === 'float' || type === 'int'

/** The plainest test of a parameter. */
export function conditionOn(name: string, type?: ParameterType): Condition {
  return isNumeric(type) ? [name, '>', 0] : [name]
}

/** Adds a parameter, or replaces the one of that name. */
export function addParameter(definition: LibraryDefinition, name: string, parameter: ParameterDefinition) {
  return { ...definition, parameters: { ...definition.parameters, [name]: parameter } }
}

/** Any use of it is left for the check of the definition to find. */
export function removeParameter(definition: LibraryDefinition, name: string): LibraryDefinition {
  const parameters = patch(definition.parameters ?? {}, { [name]: undefined })
  return patch(definition, { parameters: Object.keys(parameters).length > 0 ? parameters : undefined })
}

function mapConditions(definition: LibraryDefinition, name: string, change: (condition: Condition) => Condition) {
  return mapStates(definition, (state) => ({
    transitions: state.transitions?.map((transition) =>
      patch(transition, { when: transition.when?.map((each) => (each[0] === name ? change(each) : each)) }),
    ),
  }))
}

/** Renames a parameter, and every use of it. */
export function renameParameter(definition: LibraryDefinition, before: string, after: string): LibraryDefinition {
  if (after === before) return definition
  if (after === '') throw new Error('A parameter needs a name.')
  if (own(definition.parameters, after)) throw new Error(`There is a parameter "${after}" already.`)
  const name = <Value>(value: Value) => (value === before ? after : value)
  const tested = mapConditions(definition, before, ([, ...test]) => [after, ...test])
  const used = mapStates(tested, ({ parameter, children, events }) => ({
    parameter: typeof parameter === 'object' ? [name(parameter[0]), name(parameter[1])] : name(parameter),
    children: children?.map((child) => patch(child, { parameter: name(child.parameter) })),
    events: events?.map((event) => {
      const actions = event.actions?.map((action) =>
        action.call === 'setParameter' && action.args?.[0] === before
          ? { ...action, args: action.args.with(0, after) }
          : action,
      )
      return patch(event, { actions })
    }),
  }))
  return { ...used, parameters: renameKey(definition.parameters ?? {}, before, after) }
}

/** Whether a condition asks for a parameter to be off, zero or low. */
function asksForOff([, sign, value]: Condition): boolean {
  return sign === '<' || sign === '<=' || (sign === '==' && !value) || (sign === '!=' && Boolean(value))
}

/** Changes a parameter's type. Its default and its conditions keep their sense as far as the new type allows. */
export function retypeParameter(definition: LibraryDefinition, name: string, type: ParameterType): LibraryDefinition {
  const old = own(definition.parameters, name) as ParameterDefinition
  const number = (value: unknown) => (type === 'int' ? Math.round(Number(value)) : Number(value))
  const convert = (condition: Condition): Condition => {
    if (isNumeric(type) && isNumeric(old.type) && condition.length === 3)
      return [name, condition[1], number(condition[2])]
    if (type === 'trigger' || !asksForOff(condition)) return conditionOn(name, type)
    return type === 'bool' ? [name, '==', false] : [name, '<=', 0]
  }
  const value = type === 'trigger' || !old.default ? undefined : type === 'bool' || number(old.default)
  const parameter = patch(old, { type, default: value, smoothTime: type === 'float' ? old.smoothTime : undefined })
  return addParameter(mapConditions(definition, name, convert), name, parameter)
}
