import type { Words } from '../../../../src/protocols/pages/words/index.js';
import type { CreditsFragment, NoteFragment } from '../../api/operations.generated.js';

interface Noted {
  readonly notes: readonly NoteFragment[] | null;
}

export type Credited = Noted & Pick<CreditsFragment, 'source' | 'license'>;

/** What must go wherever a cube's figures go: its mandatory notes, and whose they are. */
export function creditsOf(cube: Credited | null, held: readonly Noted[], words: Words): string[] {
  const notes = [...(cube ? [cube] : []), ...held].flatMap((one) => one.notes ?? []);
  return [
    ...new Set(notes.filter(({ mandatory }) => mandatory).map(({ text }) => text)),
    ...(cube?.source ? [`${words.source}: ${cube.source}`] : []),
    ...(cube?.license ? [`${words.license}: ${cube.license}`] : []),
  ];
}
