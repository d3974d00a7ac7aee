import { MEASURE, type Triple } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import { quote } from '../model/suggest.js';
import { branchesOf } from '../providers/hydra/read-dataset.js';
import { normalize } from '../rdf/vocabulary.js';
import type { Draft, DraftCube } from './draft.js';
import type { Report, Spot } from './report.js';

type Password = Triple & Spot;

/** A node that has passwords of its own. */
interface GuardedNode {
  readonly dimension: string;
  readonly isRoot: boolean;
  readonly passwords: readonly Password[];
}

/** Warns of passwords that open more than their author may think. No message quotes one. */
export function checkAccess(draft: Draft, report: Report): void {
  if (!draft.triples.some(({ predicate }) => /password/i.test(predicate))) return;
  const triples = draft.triples.map((written) => ({ ...written, ...normalize(written) }));
  const passwords = triples.filter(({ predicate }) => predicate === 'password');
  const byRef = groupBy(passwords, ({ ref }) => ref);
  const guardedIn = (rows: Draft['tree']): GuardedNode[] =>
    rows.flatMap(({ ref, dimension, parentKey }): GuardedNode[] => {
      const own = byRef.get(ref);
      return own ? [{ dimension, isRoot: parentKey === null, passwords: own }] : [];
    });
  const guarded = guardedIn(draft.tree);
  // Only a sound tree can be walked up.
  if (guarded.length === 0 || report.count('error') > 0) return;

  for (const cube of draft.cubes) {
    const typed = triples.filter((one) => one.predicate === 'is' && one.value === cube.key);
    const about = triples.filter(({ ref }) => typed.some((one) => one.ref === ref));
    const own = about.filter(({ predicate }) => predicate === 'password');
    const nodes = guardedIn(rowsOf(draft, cube, about));
    if (nodes.length > 0) checkPasswords(cube, own, nodes, report);
    else if (own.length === 0) {
      const dimensions = [...new Set(guarded.map(({ dimension }) => quote(dimension)))];
      report.warn(
        'cube opened whole',
        cube,
        `every password of a node in ${dimensions.join(' or ')} opens the whole of the cube ${quote(cube.key)}, which lacks those nodes. To keep it from their holders, give it a password of its own.`,
      );
    }
  }
}

/** The nodes of a cube's dimensions. Its metadata may limit it to some of the measures. */
function rowsOf({ tree }: Draft, cube: DraftCube, about: readonly Triple[]): Draft['tree'] {
  const measures = about.flatMap(({ predicate, value }) => (predicate === MEASURE ? value : []));
  return cube.dimensions.flatMap((key) => {
    const rows = tree.filter(({ dimension }) => dimension === key);
    return key === MEASURE && measures.length > 0 ? branchesOf(rows, new Set(measures)) : rows;
  });
}

function checkPasswords(
  { key }: DraftCube,
  own: readonly Password[],
  nodes: readonly GuardedNode[],
  report: Report,
): void {
  const opensEvery = (password: Password): boolean =>
    nodes.every(({ passwords }) => isAmong(password, passwords));

  // A password on the cube itself, or on a root, is meant to open all.
  const meant = [...own, ...nodes.flatMap((node) => (node.isRoot ? node.passwords : []))];
  const whole = nodes[0]?.passwords.find((one) => opensEvery(one) && !isAmong(one, meant));
  if (whole) {
    report.warn(
      'cube opened whole',
      whole,
      `this password of a node opens the whole of the cube ${quote(key)}, since nodes without a password are open and no other is closed to it. Give the other nodes, or their root, a password.`,
    );
  }
  const reader = own.find((one) => !isAmong(one, own.slice(-1)) && !opensEvery(one));
  if (reader) {
    report.warn(
      'several cube passwords',
      reader,
      `this password opens every node of the cube ${quote(key)}. In tiku only a cube's last password does. If it is meant to open less, move it to the nodes that it is for.`,
    );
  }
}

function isAmong({ value }: Password, passwords: readonly Password[]): boolean {
  return passwords.some((one) => one.value === value);
}
