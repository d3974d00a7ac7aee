// What a cut asks of a star's facts, in terms of one hierarchy's columns and not of its members.
import type { Hierarchy, Node } from './dataset.js';
import type { Language } from './language.js';
import type { Path } from './star.js';

/** A `depth` counts levels from the top: 1 is the first, and 0 the root. */
export type Condition =
  | Under
  | KeyBound
  | Words
  | Having
  /** A fact for which `of` is null passes, unless `dropsUnknown` makes it SQL's own NOT. */
  | { readonly kind: 'not'; readonly of: Condition; readonly dropsUnknown?: boolean }
  | { readonly kind: 'all' | 'any'; readonly of: readonly Condition[] };

/** Under any of some members, which may be on different levels, overlap or not exist. */
export interface Under {
  readonly kind: 'under';
  readonly paths: readonly Path[];
  /** Lets other combinations of the same codes pass too, which is quicker to test. */
  readonly isLoose?: boolean;
}

/** One end of a range. The keys of as many levels as `path` has are compared with it. */
export interface KeyBound {
  readonly kind: 'from' | 'to';
  readonly path: Path;
  readonly isExclusive?: boolean;
  /** From this depth down, a null key comes after all others. Above it, it is in no range. */
  readonly nullsLastFrom?: number;
}

/** The name holds all these words, whatever their case and accents. */
export interface Words {
  readonly kind: 'words';
  readonly depth: number;
  readonly words: string;
  readonly language: Language;
  readonly searchesCode?: boolean;
}

/** The name, the code or an attribute has one of these values, in any language. */
export interface Having {
  readonly kind: 'having';
  readonly depth: number;
  readonly predicate: string;
  readonly values: readonly string[];
  /** It may then ignore accents too. */
  readonly ignoresCase?: boolean;
}

export interface Cut {
  readonly hierarchy: Hierarchy;
  readonly condition: Condition;
}

export const ALWAYS: Condition = { kind: 'all', of: [] };

export function allConditions(conditions: readonly Condition[]): Condition {
  const of = conditions.filter((one) => one !== ALWAYS);
  return of.length > 1 ? { kind: 'all', of } : (of[0] ?? ALWAYS);
}

export function under(paths: readonly Path[]): Condition {
  return paths.some(({ length }) => length === 0) ? ALWAYS : { kind: 'under', paths };
}

export function pathOf(node: Node): Path {
  return node.parent ? [...pathOf(node.parent), node.code] : [];
}

export function depthOf(node: Node): number {
  return node.hierarchy.levels.indexOf(node.level) + 1;
}
