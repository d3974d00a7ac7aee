import { assertObjectType, getNamedType, type FieldNode, type GraphQLResolveInfo } from 'graphql';
import { subfieldsOf } from '../subfields.js';
import { fieldInRow, type CubeShape } from './shape.js';

/**
 * The keys of the measures that an operation asks of a cube's rows. Known ahead, they are read as
 * one box, and no field of a row waits for a promise.
 */
export function askedMeasures(info: GraphQLResolveInfo, cube: CubeShape): string[] {
  const rowType = assertObjectType(getNamedType(info.returnType));
  const cellsType = assertObjectType(getNamedType(rowType.getFields()['cells']?.type));
  const fieldsOf = (type: typeof rowType, parents: readonly FieldNode[]): FieldNode[] =>
    [...subfieldsOf(info, type, parents).values()].flat();

  const ofRow = fieldsOf(rowType, info.fieldNodes);
  const ofCells = fieldsOf(
    cellsType,
    ofRow.filter(({ name }) => name.value === 'cells'),
  );
  const names = new Set([...ofRow, ...ofCells].map(({ name }) => name.value));
  return cube.measures
    .filter((one) => names.has(one.name) || names.has(fieldInRow(cube, one)))
    .map(({ key }) => key);
}
