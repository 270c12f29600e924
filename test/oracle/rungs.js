/** Precisions to try one by one, since the ladder can hide what a low rung gets wrong. */
export const RUNGS = [
  { variables: 'live', ghosts: 0 },
  { variables: 'all', ghosts: 0 },
  { variables: 'all', ghosts: 2 },
  { variables: 'live', ghosts: 2, writes: 2 },
  { variables: 'all', ghosts: 8, writes: 8 },
  { variables: 'live', ghosts: 0, numbers: 0 },
  { variables: 'all', ghosts: 1, writes: 1, numbers: 2 },
];
