// Which concept each node stands for. Where that is in doubt, it stands for none.
import { comparable, fold } from '../../model/language.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import { listOf, titleOf, type Scheme, type SchemeConcept } from './scheme.js';

/** A node as its file calls it. In a plain table the code and the name are often one text. */
export interface Labelled {
  readonly ref: string;
  readonly code: string;
  readonly names: readonly string[];
}

export interface Matching {
  /** By the node's ref. */
  readonly concepts: ReadonlyMap<string, SchemeConcept>;
  /** Why a node that could have had a concept has none. */
  readonly doubts: ReadonlyMap<Labelled, string>;
  /** The nodes that the scheme knows as wholes of its concepts. */
  readonly aggregates: readonly Labelled[];
}

type Lookup = (text: string) => SchemeConcept[];

/** An index that is built on first use, since most nodes are found in the first few. */
function lookup(
  { concepts }: Scheme,
  textsOf: (concept: SchemeConcept) => readonly string[],
  keyOf: (text: string) => string,
): Lookup {
  let index: Map<string, Set<SchemeConcept>> | undefined;
  return (text) => {
    if (!index) {
      index = new Map();
      for (const concept of concepts)
        for (const one of textsOf(concept))
          getOrCreate(index, keyOf(one), () => new Set()).add(concept);
      index.delete('');
    }
    return [...(index.get(keyOf(text)) ?? [])];
  };
}

function firstFound(lookups: readonly Lookup[], texts: readonly string[]): SchemeConcept[] {
  for (const find of lookups) {
    const found = new Set(texts.flatMap(find));
    if (found.size > 0) return [...found];
  }
  return [];
}

function withoutAccents(name: string): string {
  return fold(name).replace(/[‐-―]/g, '-').replace(/’/g, "'").replace(/\s+/g, ' ').trim();
}

export function titleOfNode({ code, names: [name = code] }: Labelled): string {
  return name === code || code === '' ? quote(name) : `${quote(name)} (${code})`;
}

export function matchConcepts(nodes: readonly Labelled[], scheme: Scheme): Matching {
  const { simplify = withoutAccents } = scheme;
  const codesOf = ({ codes }: SchemeConcept): readonly string[] => codes;
  const namesOf = ({ names }: SchemeConcept): string[] => names.map(({ value }) => value);
  const byCode = [lookup(scheme, codesOf, (code) => code), lookup(scheme, codesOf, comparable)];
  // A spreadsheet turns 010 into 10, and then does so to every code.
  if (!nodes.some(({ code }) => /^0\d/.test(code)))
    byCode.push(lookup(scheme, codesOf, (code) => code.replace(/^0+(?=\d+$)/, '')));
  const byName = [
    lookup(scheme, namesOf, comparable),
    lookup(scheme, ({ aliases }) => aliases[0] ?? [], comparable),
    lookup(scheme, namesOf, simplify),
    lookup(scheme, ({ aliases }) => aliases[0] ?? [], simplify),
    lookup(scheme, ({ aliases }) => aliases.flat(), simplify),
  ];

  const wholes = new Set(scheme.aggregates?.map(simplify));
  const isAggregate = ({ names }: Labelled): boolean =>
    names.some((name) => wholes.has(simplify(name)));
  const readings = nodes.map((node) => {
    const names = node.names.filter((name) => name !== node.code);
    const coded = firstFound(byCode, [node.code]);
    const named = firstFound(byName, names.length > 0 || coded.length > 0 ? names : [node.code]);
    if (coded.length + named.length > 0) return { node, coded, named };
    // `091 Helsinki` or `FI: Finland`, where the two halves agree.
    const [, code = '', name = ''] =
      /^([^\s:]+)(?:: ?| - | )(.+)$/.exec(names[0] ?? node.code) ?? [];
    const both = firstFound(byCode, [code]).filter((one) =>
      firstFound(byName, [name]).includes(one),
    );
    return { node, coded: both, named };
  });
  // Codes that mostly contradict the names are those of another list, which merely look alike.
  const checked = readings.filter(({ coded, named }) => coded.length > 0 && named.length > 0);
  const agreeing = checked.filter(({ coded, named }) => coded.some((one) => named.includes(one)));
  const trustsCodes = checked.length < 2 || agreeing.length * 2 >= checked.length;

  const doubts = new Map<Labelled, string>();
  const claims = readings.flatMap(({ node, coded: own, named }) => {
    const coded = trustsCodes ? own : [];
    const both = coded.filter((one) => named.includes(one));
    if (both.length === 0 && isAggregate(node)) return [];
    const candidates = both.length > 0 ? both : [...coded, ...named];
    if (candidates.length > 1) doubts.set(node, `it could be ${listOf(candidates.map(titleOf))}`);
    return candidates.length === 1
      ? candidates.map((concept) => ({ node, concept, isByCode: coded.length > 0 }))
      : [];
  });

  const concepts = new Map<string, SchemeConcept>();
  for (const [concept, rivals] of groupBy(claims, (claim) => claim.concept)) {
    const byItsCode = rivals.filter(({ isByCode }) => isByCode);
    const [winner, other] = byItsCode.length > 0 ? byItsCode : rivals;
    for (const { node } of rivals) {
      const others = rivals.slice(0, 4).filter((rival) => rival.node !== node);
      if (node === winner?.node && !other) concepts.set(node.ref, concept);
      else
        doubts.set(
          node,
          `${listOf(others.map((rival) => titleOfNode(rival.node)))} could be ${titleOf(concept)} too`,
        );
    }
  }
  return {
    concepts,
    doubts,
    aggregates: nodes.filter((node) => !concepts.has(node.ref) && isAggregate(node)),
  };
}
