// The refs that a person writes for the parts of a model, such as `cube:sales` or `member:store:FI`.
import { unescape } from 'node:querystring';
import { MEASURE } from '../../model/dataset.js';
import { isBreakage, keyOfPath, pathOfKey, ROOT_KEY } from '../../model/star.js';
import type { StarDimension, StarHierarchy, StarModel } from '../../model/star.js';
import { didYouMean } from '../../model/suggest.js';
import { modelRef, THIS_MODEL } from '../describe.js';

const SHORT_REF = /^(model$|(cube|dimension|hierarchy|level|measure|member|node):)/;

/** Whether a ref is meant as one of a model's parts, be there such a part or not. */
export function isShortRef(ref: string): boolean {
  return SHORT_REF.test(ref);
}

/** Turns short refs into those of `THIS_MODEL`. */
export class ModelRefs {
  /** All but the members, whom only the database knows. */
  readonly #declared = new Map<string, string>([['model', modelRef(THIS_MODEL)]]);
  readonly #dimensions: readonly StarDimension[];

  constructor(cubes: NonNullable<StarModel['cubes']>) {
    const add = (...parts: string[]): unknown =>
      this.#declared.set(parts.join(':'), modelRef(THIS_MODEL, ...parts));
    const whole = cubes.flatMap((cube) => (isBreakage(cube) ? [] : [cube]));
    this.#dimensions = whole.flatMap((cube) => cube.dimensions);
    for (const { key } of cubes) add('cube', key);
    for (const cube of whole) {
      add('dimension', MEASURE);
      add(MEASURE, cube.key);
      for (const { key } of cube.measures) add(MEASURE, cube.key, key);
    }
    for (const { key, hierarchies } of this.#dimensions) {
      add('dimension', key);
      for (const hierarchy of hierarchies) {
        add('hierarchy', key, hierarchy.key);
        add('node', key, hierarchy.key);
        for (const level of hierarchy.levels) add('level', key, level.key);
      }
    }
  }

  /** Undefined if the model has no such part. A member need not be in the database yet. */
  resolve(short: string): string | undefined {
    return this.#declared.get(short) ?? this.#declared.get(unescape(short)) ?? this.#member(short);
  }

  /** The part that hydra's `is` names: a cube, a dimension, or `dimension/level`. */
  typed(what: string): string | undefined {
    const found = [`cube:${what}`, `dimension:${what}`, `level:${what.replace('/', ':')}`].flatMap(
      (short) => this.#declared.get(short) ?? [],
    );
    return found.length === 1 ? found[0] : undefined;
  }

  /** Why a ref names nothing, as far as can be told. It starts with a space. */
  hint(short: string): string {
    if (!/^(member|node):/.test(short)) return didYouMean(short, this.#declared.keys());
    const { dimensions } = this.#split(short);
    const keys = this.#dimensions.map(({ key }) => key);
    if (dimensions.length === 0) return didYouMean(short.split(':')[1] ?? '', keys);
    const forms = dimensions
      .flatMap(({ key, hierarchies }) => hierarchies.map((one) => ({ key, one })))
      .map(
        ({ key, one }) => `node:${key}:${one.key}:${one.levels.map((l) => `<${l.key}>`).join()}`,
      );
    return ` Its members are ${[...new Set(forms)].join(' or ')}.`;
  }

  #split(short: string): { kind: string; dimensions: StarDimension[]; rest: string[] } {
    const [kind = '', dimension, ...rest] = short.split(':').map((part) => unescape(part));
    return { kind, dimensions: this.#dimensions.filter(({ key }) => key === dimension), rest };
  }

  /** `member:DIMENSION:KEY` in the default hierarchy, or `node:DIMENSION:HIERARCHY:KEY`. */
  #member(short: string): string | undefined {
    const { kind, dimensions, rest } = this.#split(short);
    if (kind !== 'member' && kind !== 'node') return undefined;
    const named = kind === 'node' ? rest.shift() : undefined;
    const found = dimensions.flatMap(({ hierarchies }): readonly StarHierarchy[] =>
      kind === 'node' ? hierarchies.filter(({ key }) => key === named) : [hierarchies[0]],
    );
    const [dimension, hierarchy] = [dimensions[0], found[0]];
    // Two cubes may have different default hierarchies.
    if (!dimension || !hierarchy || found.some(({ key }) => key !== hierarchy.key))
      return undefined;
    const root = ['node', dimension.key, hierarchy.key];
    const key = rest.join(':');
    if (rest.length === 0 || key === ROOT_KEY) return modelRef(THIS_MODEL, ...root);
    const path = pathOfKey(key);
    const fits = found.some(({ levels }) => path.length <= levels.length);
    return fits ? modelRef(THIS_MODEL, ...root, keyOfPath(path)) : undefined;
  }
}
