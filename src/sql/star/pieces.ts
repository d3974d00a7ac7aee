import { required } from '../../model/errors.js';
import type { StarMeasure } from '../../model/star.js';
import { analyseCall, splitCalls, type Call } from './calls.js';
import { withExactColumns, type Star } from './terms.js';

/**
 * A measure's SQL as its calls and the text between them. `known` has the calls of the cube's other
 * measures, so that a statement works out once what several of them use.
 */
export async function takeApart(
  star: Pick<Star, 'types' | 'tables'>,
  measure: StarMeasure,
  known: Map<string, Call>,
  typeOf: (sql: string) => Promise<string>,
): Promise<(string | Call)[]> {
  const { term } = measure;
  const columns = new Map(
    [null, ...term.joins].map((table) => [table, required(star.tables.get(table)).columns]),
  );
  const pieces: (string | Call)[] = [];
  for (const piece of measure.pieces ?? splitCalls(term.sql, columns)) {
    if (typeof piece === 'string') {
      pieces.push(piece);
      continue;
    }
    const exact = { ...piece, sql: withExactColumns(star, measure, piece.sql) };
    const key = JSON.stringify(exact);
    const call = known.get(key) ?? {
      ...analyseCall(exact, columns),
      type: await typeOf(exact.sql),
    };
    known.set(key, call);
    pieces.push(call);
  }
  return pieces;
}
