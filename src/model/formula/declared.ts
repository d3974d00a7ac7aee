// The formulas that a publisher gives with the predicate `formula`.
import type { Hierarchy, Node } from '../dataset.js';
import { required } from '../errors.js';
import { getOrCreate } from '../maps.js';
import { buildTree, type Tree } from '../tree.js';
import { formulaLinker, measuresNamed, nameInFormulas, type FormulaScope } from './link.js';
import { FormulaError, parseFormula, type Formula, type Setting } from './parse.js';

type Linker = (measure: Node) => Formula<Node> | undefined;

const linkers = new WeakMap<Hierarchy, (measure: Node) => Formula<Node>>();

/** A hierarchy with nothing closed, and in no reader's language. */
export function wholeTree(hierarchy: Hierarchy): Tree {
  return buildTree(hierarchy, { asked: 'und', server: 'und' }, 'all');
}

/**
 * Throws if the measure's formula is faulty. Its names are looked up among all of the cube's own
 * measures, so that they mean the same whoever asks, in whatever language and beside whatever `compute`.
 */
export function declaredFormula(measure: Node): Formula<Node> {
  const { hierarchy } = measure;
  return getOrCreate(linkers, hierarchy, () => linkerOf(wholeTree(hierarchy)))(measure);
}

function linkerOf(tree: Tree): (measure: Node) => Formula<Node> {
  const linker = (isFormula: (node: Node) => boolean): Linker => {
    const scope: FormulaScope<Node> = {
      find: (name) => measuresNamed(tree, name),
      names: () => tree.listed.filter((node) => node.measure).map(nameInFormulas),
      keyOf: ({ key }) => key,
      sourceOf: (node) => (isFormula(node) ? node.measure?.formula : undefined),
    };
    return formulaLinker(scope);
  };
  // A stored measure may tell in prose how it was made, and others can use it all the same.
  const link = linker((node) => !isProse(tree, node));
  return (measure) => required(link(measure) ?? linker((node) => node === measure)(measure));
}

/** Whether a measure's text cannot be a formula, whatever the other measures' say. */
function isProse(tree: Tree, node: Node): boolean {
  const isSound = (part: Formula<Setting>): boolean => {
    if (part.kind !== 'measure') return part.kind === 'number' || part.operands.every(isSound);
    const [found, rival] = measuresNamed(tree, part.measure.text);
    return !!found && !rival && found !== node;
  };
  try {
    return !isSound(parseFormula(node.measure?.formula ?? '0'));
  } catch (error) {
    if (error instanceof FormulaError) return true;
    throw error;
  }
}
