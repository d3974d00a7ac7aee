/** Where a run stands on its way to publication, in that order. */
export const STATES = ['deve', 'test', 'beta', 'prod'] as const;

export type State = (typeof STATES)[number];

export function parseState(text: string): State | undefined {
  const wanted = text.trim().toLowerCase();
  return STATES.find((state) => state === wanted);
}
