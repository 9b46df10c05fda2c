/** Clockwise on screen, an eighth of a turn apart. */
export const DIRECTIONS = ['right', 'downRight', 'down', 'downLeft', 'left', 'upLeft', 'up', 'upRight'] as const
