// What a file says of cuts, which narrow its figures without being one of its nodes.
import { hierarchyOf, membersOf, withinOf, type Position } from '../model/box.js';
import { nameOf, type Language } from '../model/language.js';
import { isoOf } from '../model/time/period.js';
import type { Grid } from '../query/grid.js';

const [MAX_NAMED, NAMED_OF_MORE] = [100, 3];

/** The others beside a top list may be thousands, and each line of a file names them. */
export function joined(texts: readonly string[], separator: string): string {
  if (texts.length <= MAX_NAMED) return texts.join(separator);
  return [...texts.slice(0, NAMED_OF_MORE), `${texts.length - NAMED_OF_MORE} more`].join(separator);
}

/**
 * The end of a title, for a side of a split or for the parts of nodes that lie within a cut. Their
 * figures would otherwise pass for those of all the facts.
 */
export function cutsIn(grids: readonly Grid[]): string {
  const texts = grids.flatMap(({ view: { split, language }, axes, coordinate }) => {
    const cuts = [...coordinate, ...axes.map(({ nodes }) => nodes[0])].flatMap(
      (position) => withinOf(position) ?? [],
    );
    const side = split?.side.cut.map((cut) => nameOfCut(cut, language)).join(' and ');
    return [
      ...cuts.map((cut) => `only ${nameOfCut(cut, language)}`),
      ...(split ? [`${split.side.inside ? 'only' : 'all but'} ${side}`] : []),
    ];
  });
  return texts.length > 0 ? ` (${[...new Set(texts)].join('; ')})` : '';
}

function nameOfCut(cut: Position, language: Language): string {
  // A month's own name may lack its year.
  const names = membersOf(cut).map((node) =>
    node.period ? isoOf(node.period) : nameOf(node, language),
  );
  return `${nameOf(hierarchyOf(cut).dimension, language)}: ${joined(names, ', ')}`;
}
