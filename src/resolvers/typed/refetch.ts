import { isReadable } from '../../catalogue/access.js';
import { findCube, withCube, type NodeView } from '../../catalogue/view.js';
import { lookUp, nodeAt } from '../find-by-id.js';
import type { ParsedId } from '../ids.js';
import type { TypedBuilder, TypedContext } from './builder.js';
import { freeName } from './names.js';
import type { CubeShape } from './shape.js';

/** Here `Node` is a member of a dimension, and the only type that has an id. */
export function addNodeField(builder: TypedBuilder, cubes: readonly CubeShape[]): void {
  builder.queryField(freeName('node', cubes), (t) =>
    t.field({
      type: 'Node',
      nullable: true,
      description: 'The node that had an id, in the same run, state and language.',
      args: {
        id: t.arg.id({ required: true, description: 'The `id` of a node of this dataset.' }),
      },
      resolve: (_, { id }, context) => lookUp(id, (parsed) => findNode(context, parsed)),
    }),
  );
}

async function findNode(
  { requestContext, cubes }: TypedContext,
  { address, state, lang, recipe }: ParsedId,
): Promise<NodeView | undefined> {
  if (address[0] !== 'Node' || recipe) return undefined;
  const [, path, runId, ...keys] = address;
  if (!cubes.some((view) => view.path === path)) return undefined;
  const cube = await findCube(requestContext, path, { state, lang, runId });
  if (!isReadable(cube)) return undefined;
  return withCube(cube, (view) => {
    const node = nodeAt(view, keys);
    return node && { view, node };
  });
}
