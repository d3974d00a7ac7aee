// What a reader must be told of a chart, on the page and in a saved image.
import { fill, type Words } from '../../../src/protocols/pages/words/index.js';
import { figureAt, labelOf } from '../table/table.js';
import type { Panel } from './plot.js';

const MAX_NAMED = 8;

export function notesOn(panels: readonly Panel[], words: Words): string[] {
  const unmapped = panels.flatMap(withoutShape);
  const names = unmapped.slice(0, MAX_NAMED).join('; ') + (unmapped[MAX_NAMED] ? '; …' : '');
  return [
    ...(panels.some(lacksParts) ? [words.sharesOfKnown] : []),
    ...(names ? [fill(words.notOnMap, { names })] : []),
  ];
}

/** Whether a chart shows wholes, and one of them has a part without a number. */
function lacksParts({ kind, stacking, table }: Panel): boolean {
  const showsWholes =
    kind === 'PIE' || (kind === 'BAR' && stacking !== 'GROUP' && table.rows.length > 1);
  return showsWholes && table.figures.flat().some(({ value }) => value === null);
}

/** The places of a map that have a figure but no shape. */
function withoutShape({ table, atlas }: Panel): string[] {
  return table.columns.flatMap((line, at) => {
    const isDrawn = !atlas || atlas.places.has(line[0]?.node.key ?? '');
    return isDrawn || figureAt(table, 0, at).value === null ? [] : labelOf(line);
  });
}
