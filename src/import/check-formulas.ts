import { MEASURE, type Cube, type Dimension, type Hierarchy, type Node } from '../model/dataset.js';
import { dimensionsNamed } from '../model/dimension-names.js';
import { KuutioError, required } from '../model/errors.js';
import { findLevel } from '../model/find-nodes.js';
import { declaredFormula, wholeTree } from '../model/formula/declared.js';
import { findNodeIn, inFormula } from '../model/formula/link.js';
import { SPAN_PERIODS, type Call, type Formula } from '../model/formula/parse.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { notFound, quote } from '../model/suggest.js';
import type { Tree } from '../model/tree.js';
import { normalize } from '../rdf/vocabulary.js';
import { cubesIn } from './draft-cubes.js';
import type { Draft } from './draft.js';
import { Report } from './report.js';

const OF_TIME = ['previous', ...SPAN_PERIODS];

/** A measure in one of the cubes that have it, and what is wrong with its formula there. */
interface Trial {
  readonly cube: Cube;
  readonly node: Node;
  readonly fault: string | undefined;
}

interface CubeParts {
  readonly cube: Cube;
  readonly dimensions: readonly Dimension[];
  treeOf(hierarchy: Hierarchy): Tree;
}

/**
 * Checks each measure's `formula`. One that works in none of the cubes is an error, unless the
 * measure has facts of its own: the text may then be prose that tells how those were made.
 */
export async function checkFormulas(draft: Draft, report: Report): Promise<void> {
  const stated = draft.triples
    .filter(({ predicate }) => /formula/i.test(predicate))
    .map((written) => ({ ...written, ...normalize(written) }))
    .filter(({ predicate }) => predicate === 'formula');
  if (stated.length === 0) return;
  const trials = await tryFormulas((await cubesIn(draft)) ?? []);
  if (!trials.some(({ fault }) => fault)) return;

  const withFacts = await measuresWithFacts(draft);
  for (const [key, own] of groupBy(trials, ({ node }) => node.key)) {
    const failed = own.find(({ fault }) => fault);
    if (!failed) continue;
    const { cube, node, fault } = failed;
    const spot =
      stated.find(({ ref, value }) => ref === node.ref && value === node.measure?.formula) ??
      required(stated[0]);
    if (withFacts.has(key)) {
      report.warn('bad formula', spot, `${fault} Only the measure's own facts are served.`);
    } else if (own.every((trial) => trial.fault)) report.error('bad formula', spot, `${fault}`);
    else report.warn('bad formula', spot, `${fault} It is empty in ${quote(cube.key)}.`);
  }
}

async function tryFormulas(cubes: readonly Cube[]): Promise<Trial[]> {
  const trees = new Map<Hierarchy, Tree>();
  const treeOf = (one: Hierarchy): Tree => getOrCreate(trees, one, () => wholeTree(one));
  const trials: Trial[] = [];
  for (const cube of cubes) {
    const { dimensions } = await cube.contents();
    for (const node of required(dimensions.at(-1)).hierarchies[0].nodes.values()) {
      if (node.measure?.formula === undefined) continue;
      trials.push({ cube, node, fault: faultOf(node, { cube, dimensions, treeOf }) });
    }
  }
  return trials;
}

function faultOf(node: Node, parts: CubeParts): string | undefined {
  function visit(part: Formula<Node>): void {
    if (part.kind !== 'call') return;
    inFormula(node.key, part.at, () => checkCall(part, parts));
    part.operands.forEach(visit);
  }
  try {
    visit(declaredFormula(node));
    return undefined;
  } catch (error) {
    if (!(error instanceof KuutioError)) throw error;
    return error.message.replace(/^The/, 'the');
  }
}

/** Throws if the cube lacks the time, the dimension, the level or the node that a function needs. */
function checkCall({ name, settings }: Call<Node>, parts: CubeParts): void {
  const { cube, dimensions } = parts;
  const lead = `Cube ${quote(cube.key)} has`;
  const isDated = ({ role, hierarchies: [{ nodes }] }: Dimension): boolean =>
    role === 'time' && [...nodes.values()].some(({ period }) => period);
  if (OF_TIME.includes(name) && !dimensions.some(isDated)) {
    throw new KuutioError('BAD_SELECTION', `${lead} no dimension whose nodes are periods.`);
  }
  if (name !== 'share' && name !== 'at') return;

  const [given = '', within] = settings.map(({ text }) => text);
  const others = dimensions.filter(({ key }) => key !== MEASURE);
  const [dimension, rival] = dimensionsNamed(others, given);
  const keys = others.map(({ key }) => key);
  if (!dimension) throw notFound(`${lead} no dimension`, given, keys);
  if (rival) {
    throw new KuutioError('AMBIGUOUS', `${lead} several dimensions that ${quote(given)} may mean.`);
  }
  if (within === undefined) return;
  const trees = dimension.hierarchies.map((one) => parts.treeOf(one));
  if (name === 'at') findNodeIn(trees, within);
  else if (!trees.some(({ levels }) => levels.some(({ key }) => key === within))) {
    findLevel(required(trees[0]), within);
  }
}

/** The facts are read once more for this, so it is done only where a formula is faulty. */
async function measuresWithFacts({ cubes }: Draft): Promise<Set<string | undefined>> {
  const found = new Set<string | undefined>();
  // What is wrong with the facts is reported when they are checked.
  const unheard = new Report();
  for (const cube of cubes) {
    const column = cube.dimensions.indexOf(MEASURE);
    try {
      for await (const batch of cube.facts(unheard))
        for (const { keys } of batch) found.add(keys[column]);
    } catch (error) {
      unheard.caught(error);
    }
  }
  return found;
}
