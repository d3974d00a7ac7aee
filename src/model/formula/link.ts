// Ties the names in formulas to measures, and refuses cycles and formulas that grow too large.
import { MEASURE, type Node } from '../dataset.js';
import { KuutioError, required } from '../errors.js';
import { findNode, matchNodes, nodesOfPeriod, periodNamed } from '../find-nodes.js';
import { getOrCreate } from '../maps.js';
import { didYouMean, quote } from '../suggest.js';
import type { Tree } from '../tree.js';
import { FormulaError, parseFormula, type Formula, type Setting } from './parse.js';

/** Numbers, measures, operators and functions, with the formulas that are used written out. */
const MAX_TERMS = 200;

/** What formulas can name. `M` is a measure, with whatever else the caller needs to read it. */
export interface FormulaScope<M> {
  /** Everything that has the name. */
  find(name: string): readonly M[];
  names(): Iterable<string>;
  keyOf(measure: M): string;
  /** Undefined for a measure that is read, not worked out. */
  sourceOf(measure: M): string | undefined;
}

/** An error that names the formula that it is in, and the place. */
class PlacedError extends KuutioError {}

/** Runs something that concerns one place in a measure's formula, and says so in its errors. */
export function inFormula<T>(key: string, at: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof KuutioError) || error instanceof PlacedError) throw error;
    const { code } = error.extensions;
    if (code !== 'BAD_SELECTION' && code !== 'NOT_FOUND' && code !== 'AMBIGUOUS') throw error;
    const character = (error instanceof FormulaError ? error.at : at) + 1;
    throw new PlacedError(
      code,
      `The formula of ${quote(key)}, at character ${character}: ${error.message}`,
    );
  }
}

/** Gives a function that reads the formula of a measure, and all those that it uses. */
export function formulaLinker<M>(scope: FormulaScope<M>): (measure: M) => Formula<M> | undefined {
  const linked = new Map<M, { readonly formula?: Formula<M>; readonly terms: number }>();

  function link(measure: M, users: readonly M[]): { formula?: Formula<M>; terms: number } {
    const source = scope.sourceOf(measure);
    if (source === undefined) return { terms: 0 };
    const [key, path] = [scope.keyOf(measure), [...users, measure]];
    let terms = 0;

    function use({ text, at }: Setting): M {
      const [found, rival] = scope.find(text);
      if (found === undefined) {
        const offer = didYouMean(text, scope.names());
        throw new KuutioError('NOT_FOUND', `There is no measure ${quote(text)}.${offer}`);
      }
      if (rival !== undefined) {
        const way = 'Use a key, or in `across` give it a name with `as`.';
        throw new KuutioError('AMBIGUOUS', `Several measures are called ${quote(text)}. ${way}`);
      }
      if (path.includes(found)) {
        const cycle = [...path.slice(path.indexOf(found)), found].map((one) =>
          quote(scope.keyOf(one)),
        );
        throw new FormulaError(at, `It depends on itself: ${cycle.join(' uses ')}.`);
      }
      // A chain is cut short before it can fill the stack.
      terms +=
        path.length > MAX_TERMS
          ? Infinity
          : getOrCreate(linked, found, () => link(found, path)).terms;
      return found;
    }

    function visit(part: Formula<Setting>): Formula<M> {
      terms++;
      if (part.kind === 'number') return part;
      if (part.kind === 'call') return { ...part, operands: part.operands.map(visit) };
      return { kind: 'measure', measure: inFormula(key, part.measure.at, () => use(part.measure)) };
    }

    return inFormula(key, 0, () => {
      const formula = visit(parseFormula(source));
      if (terms <= MAX_TERMS) return { formula, terms };
      throw new FormulaError(
        0,
        `A formula may have ${MAX_TERMS} terms, with those that it uses written out.`,
      );
    });
  }

  return (measure) => getOrCreate(linked, measure, () => link(measure, [])).formula;
}

/** An imported table's keys start with their dimension's, which a formula may leave out. */
const PREFIX = `${MEASURE}/`;

/** The measures of a tree that a name stands for: by key, else by code, else by name. */
export function measuresNamed(tree: Tree, name: string): Node[] {
  const ways = [
    ['key', name],
    ['key', PREFIX + name],
    ['code', name],
    ['name', name],
  ] as const;
  const matches = ways.map(([by, value]) =>
    matchNodes(tree, by, value).filter((node) => node.measure),
  );
  return matches.find(({ length }) => length > 0) ?? [];
}

export function nameInFormulas({ key }: Node): string {
  return key.startsWith(PREFIX) ? key.slice(PREFIX.length) : key;
}

/** The node that `at` names, in the first of a dimension's trees that has it. */
export function findNodeIn(trees: readonly Tree[], value: string): Node {
  const ways = ['code', 'key', 'name'] as const;
  const has = (tree: Tree): boolean => {
    const period = periodNamed(tree, value);
    if (period && nodesOfPeriod(tree, period).length > 0) return true;
    return ways.some((by) => matchNodes(tree, by, value).length > 0);
  };
  return findNode(required(trees.find(has) ?? trees[0]), ways, value);
}
