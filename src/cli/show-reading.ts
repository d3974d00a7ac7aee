import type { Draft } from '../import/draft.js';
import { summarize, type CubeSummary } from '../import/summary.js';
import { shellWord } from '../model/shell-word.js';
import { aligned, count } from './output.js';

const MAX_MEASURES = 12;
const MAX_CUBES = 10;

/** What a file is read as, in lines for the terminal. */
export function showReading(draft: Draft, facts: readonly number[]): string[] {
  const { table } = draft;
  const cubes = summarize(draft, facts);
  const lines = cubes.slice(0, MAX_CUBES).flatMap(showCube);
  if (cubes.length > MAX_CUBES)
    lines.push(`… and ${count(cubes.length - MAX_CUBES, 'other cube')}.`);
  if (table) {
    const lead = table.earlierRun
      ? `Read as run ${table.earlierRun} was, which is with`
      : 'The same with';
    lines.push(`${lead}: ${table.options.map(shellWord).join(' ')}`, ...table.advice);
  }
  // A label must not be able to send commands to the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' '));
}

function showCube({ key, name, dimensions, measures, fullness }: CubeSummary): string[] {
  const share = fullness > 0 && fullness < 0.01 ? 'under 1' : String(Math.floor(fullness * 100));
  const more = measures.length - MAX_MEASURES;
  const rows = [
    ...dimensions.map(({ key: own, size, role, levels }) => [
      '  dimension',
      own,
      [count(size, 'node'), role, levels.length > 1 && levels.join(' > ')]
        .filter(Boolean)
        .join(', '),
    ]),
    ...measures
      .slice(0, MAX_MEASURES)
      .map((measure) => [
        '  measure',
        measure.key.replace(/^measure\//, ''),
        [measure.name, measure.unit && `in ${measure.unit}`].filter(Boolean).join(', '),
      ]),
  ];
  return [
    `${name ?? key}: ${share}% of the cells have a value`,
    ...aligned(rows),
    ...(more > 0 ? [`  … and ${count(more, 'other measure')}`] : []),
  ];
}
