import type { ValueSource } from '../model/slicer.js';
import { attributePredicate, type StarCube, type Term } from '../model/star.js';
import type { ValueType } from '../model/typed-value.js';
import { keyTypeOf } from '../sql/star/key-types.js';
import type { Star } from '../sql/star/terms.js';

type Source = Pick<ValueSource, 'node' | 'field'>;

export function typeOfSource(star: Star, source: Source): ValueType {
  const term = termOf(star.cube, source);
  if (!term) return 'text';
  if (keyTypeOf(star, term) === 'number') return 'number';
  const type = star.types.get(term) ?? '';
  return type === 'boolean' ? type : type.startsWith('timestamp') ? 'timestamp' : 'text';
}

function termOf(cube: StarCube, { node, field }: Source): Term | undefined {
  if (!node) return [cube.factKey, ...cube.fields].find((one) => one?.key === field)?.terms[0];
  const hierarchy = cube.dimensions
    .find(({ key }) => key === node.dimension)
    ?.hierarchies.find(({ levels }) => levels.some(({ key }) => key === node.level));
  const level = hierarchy?.levels.find(({ key }) => key === node.level);
  if (node.predicate === null) return level?.term;
  if (node.predicate === 'name') return hierarchy?.membersQuery ? undefined : level?.label.terms[0];
  return level?.properties.find(
    ({ key }) => attributePredicate(node.dimension, key) === node.predicate,
  )?.terms[0];
}
