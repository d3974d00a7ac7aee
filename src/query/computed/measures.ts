// The measures that a request adds with `compute`.
import { measureTree, type CubeView, type NodeView } from '../../catalogue/view.js';
import { MEASURE, type Level, type Node, type Triple } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { matchNodes } from '../../model/find-nodes.js';
import { formulaLinker, measuresNamed, nameInFormulas } from '../../model/formula/link.js';
import { MAX_DECIMALS } from '../../model/number.js';
import { quote } from '../../model/suggest.js';
import { withChildrenOfRoot, type Tree } from '../../model/tree.js';
import type { Recipe } from './recipe.js';

/** The GraphQL input of the same name. */
export interface Computed {
  readonly key: string;
  readonly formula: string;
  readonly name?: string | null;
  readonly unit?: string | null;
  readonly decimals?: number | null;
}

/** The measures that formulas can use, besides each other. */
export interface Inputs {
  find(name: string): readonly NodeView[];
  names(): string[];
}

const MAX_COMPUTED = 100;
const OWN_LEVEL: Level = { key: MEASURE, about: [] };

/** A cube with more measures, worked out from its own. */
export function withComputed(view: CubeView, computed: readonly Computed[]): CubeView {
  if (computed.length === 0) return view;
  const tree = measureTree(view);
  return addMeasures(view, computed, {
    find: (name) => measuresNamed(tree, name).map((node) => ({ view, node })),
    names: () => tree.listed.filter((node) => node.measure).map(nameInFormulas),
  });
}

/** `across` is given where the inputs are not the view's own. */
export function addMeasures(
  view: CubeView,
  computed: readonly Computed[],
  inputs: Inputs,
  across?: { cubes: readonly CubeView[]; stored: CubeView; asked: Recipe['across'] },
): CubeView {
  if (computed.length > MAX_COMPUTED) {
    throw new KuutioError('LIMIT_EXCEEDED', `A slice may have ${MAX_COMPUTED} computed measures.`);
  }
  const own = measureTree(view);
  const added = new Map<string, NodeView>();
  for (const one of computed) {
    const isTaken = added.has(one.key) || matchNodes(own, 'key', one.key).length > 0;
    if (isTaken) refuse(one, 'has the key of another measure. Give it one of its own.');
    added.set(one.key, { view, node: nodeOf(one, own) });
  }
  const link = formulaLinker<NodeView>({
    find: (name) => (added.has(name) ? [required(added.get(name))] : inputs.find(name)),
    names: () => [...added.keys(), ...inputs.names()],
    keyOf: ({ node }) => node.key,
    sourceOf: ({ node }) =>
      added.get(node.key)?.node === node ? node.measure?.formula : undefined,
  });
  const formulas = new Map([...added.values()].map((one) => [one.node, required(link(one))]));
  const tree = withChildrenOfRoot(own, [...formulas.keys()]);
  const recipe: Recipe = { compute: computed, across: across?.asked };
  return {
    ...view,
    computed: { formulas, cubes: across?.cubes, stored: across?.stored ?? view, recipe },
    tree: (hierarchy, depth) => (hierarchy === own.hierarchy ? tree : view.tree(hierarchy, depth)),
  };
}

function refuse({ key }: Computed, problem: string): never {
  throw new KuutioError('BAD_SELECTION', `The computed measure ${quote(key)} ${problem}`);
}

function nodeOf(computed: Computed, { hierarchy, root, listed }: Tree): Node {
  const { key, formula, name, unit, decimals = null } = computed;
  if (key.trim() === '') refuse(computed, 'needs a key.');
  if (decimals !== null && (decimals < 0 || decimals > MAX_DECIMALS)) {
    refuse(computed, `may have 0 to ${MAX_DECIMALS} decimals.`);
  }
  const ref = `urn:kuutio:computed:${encodeURIComponent(Buffer.from(key).toString())}`;
  const about = Object.entries({ formula, name, unit }).flatMap(([predicate, value]): Triple[] =>
    value == null ? [] : [{ ref, predicate, lang: null, value }],
  );
  return {
    key,
    about,
    ref,
    sid: null,
    code: null,
    hierarchy,
    level: listed.find((node) => node.measure && node.parent)?.level ?? OWN_LEVEL,
    parent: root,
    children: [],
    passwords: [],
    hidden: false,
    holdsValues: true,
    measure: { decimals, formula },
  };
}
