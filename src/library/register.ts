/**
 * Add your game's names to this, and a wrong string in `play` and the rest fails to compile. The keys are `states`,
 * `parameters`, `layers` and `events`. Any key that begins like one of them counts too, so that each file can add its own.
 * A kind that has no key takes any string.
 *
 * ```ts
 * declare module 'bitecs-animation' {
 *   interface Register {
 *     states: keyof typeof hero.states
 *     'states:goblin': 'lurk' | 'stab'
 *     events: 'step' | 'hit'
 *   }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Games fill it in.
export interface Register {}

/** The names of one kind in `Register`, or any string if it has none. */
export type Registered<Kind extends 'state' | 'parameter' | 'layer' | 'event'> = [
  Extract<keyof Register, `${Kind}${string}`>,
] extends [never]
  ? string
  : Extract<Register[Extract<keyof Register, `${Kind}${string}`>], string>
