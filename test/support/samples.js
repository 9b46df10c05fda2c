/** A folder of other people's sheets, art and skeletons. The checks on them are skipped when it is not named. */
export const samples = process.env.ANIMATION_SAMPLES || undefined
