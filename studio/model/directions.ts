/** Clockwise on screen from the right, which is the runtime's order. */
export const DIRECTIONS = ['right', 'downRight', 'down', 'downLeft', 'left', 'upLeft', 'up', 'upRight'] as const
