import {
  measuresOf,
  measureTree,
  readRoles,
  treeSoFar,
  type CubeView,
} from '../../catalogue/view.js';
import type { Dimension } from '../../model/dataset.js';
import { matchNodes, totalNodeOf } from '../../model/find-nodes.js';
import { nameInFormulas } from '../../model/formula/link.js';
import { timeDimensions } from '../../model/time/main-time.js';
import { shiftNode } from '../../model/time/shift.js';
import { entryOf, type Tree } from '../../model/tree.js';

/** A computed measure that has figures in a cube, for a starter query. */
export interface ExampleCalculation {
  readonly title: string;
  readonly comment: string;
  readonly key: string;
  /** The keys of the stored measure and of the dimension to list. */
  readonly measure: string;
  readonly dimension: string | undefined;
  /** GraphQL literals: what to select of that dimension, and a `Computed`. */
  readonly narrowing: string;
  readonly computed: string;
}

/** Censuses and surveys may be this many periods apart. */
const MAX_STEP = 12;

/** Growth where there are periods to compare, else shares where there is a total, else plain division. */
export function exampleCalculation(view: CubeView): ExampleCalculation | undefined {
  const node = measuresOf(view)[0]?.node;
  if (!node) return undefined;
  const name = nameInFormulas(node);
  const x = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `measure(${quoted(name)})`;
  const made = (
    title: string,
    comment: string,
    formula: string,
    dimension?: Dimension,
    narrowing = 'first: 10',
  ): ExampleCalculation => {
    let key = title.toLowerCase();
    while (matchNodes(measureTree(view), 'key', key).length > 0 || key === name) key += '_';
    const computed = `{ key: "${key}", formula: ${JSON.stringify(formula)}, decimals: 1 }`;
    return {
      title,
      comment,
      key,
      measure: node.key,
      dimension: dimension?.key,
      narrowing,
      computed,
    };
  };

  readRoles(view);
  const dimensions = view.dimensions.slice(0, -1);
  const [time, rival] = timeDimensions(dimensions);
  const step = time && !rival ? stepOf(topOf(view, time)) : undefined;
  if (step) {
    const formula = `100 * growth(${x}${step > 1 ? `, ${step}` : ''})`;
    return made(
      'Growth',
      'The change since the period before, in per cent.',
      formula,
      time,
      'last: 5',
    );
  }
  const whole = dimensions.find((one) => {
    const tree = topOf(view, one);
    return totalNodeOf(tree) && tree.listed.length > 2;
  });
  return whole
    ? made(
        'Share',
        'Each part in per cent of the total.',
        `100 * share(${x}, ${quoted(whole.key)})`,
        whole,
      )
    : made('Thousands', 'The figures in thousands.', `${x} / 1000`, dimensions[0]);
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** A tree that has the root's children, unless they are too many to hold. */
function topOf(view: CubeView, { hierarchies: [main] }: Dimension): Tree {
  view.live?.membersOf(main)?.readSmallLevels(1);
  return treeSoFar(view, main);
}

/** How many periods lie between the cube's own: 1 for every year, and 5 for every fifth. */
function stepOf(tree: Tree): number | undefined {
  const { children } = entryOf(tree, tree.root);
  const ends = [...children.slice(0, 2), ...children.slice(-2)];
  for (let step = 1; step <= MAX_STEP; step++)
    if (ends.some((node) => shiftNode(tree, node, -step))) return step;
  return undefined;
}
