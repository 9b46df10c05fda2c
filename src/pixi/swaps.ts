/** How often textures have been changed in place. An adapter that finds a new count reads its textures again. */
export const swaps = { count: 0 }
