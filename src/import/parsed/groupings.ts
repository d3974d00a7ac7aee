// Writes a variable's further hierarchies in the form that providers/hydra/hierarchies.ts reads.
import { required } from '../../model/errors.js';
import { hierarchyDimension } from '../../providers/hydra/hierarchies.js';
import { enforce } from '../limits.js';
import { properties, type Variable } from './cube.js';
import { asciiKey, nodeKey, uniqueNames } from './keys.js';
import { ROOT_LEVEL, type Writer } from './writer.js';

/** The dimension `owner` must have been written. */
export function addGroupings(writer: Writer, owner: string, variable: Variable): void {
  const { file, line, defaultId, groupings } = variable;
  if (!groupings) return;
  const own = writer.tree.filter(({ dimension }) => dimension === owner);
  const rows = new Map(own.map((row) => [row.key, row]));
  // A hierarchy's key is also that of its groups' level.
  const uniqueLevel = uniqueNames('_', [owner, ...own.map(({ level }) => level)]);

  for (const { id: name, about, groups, isSummed } of groupings) {
    const level = uniqueLevel(asciiKey(name, 'groups'));
    const dimension = hierarchyDimension(owner, level);
    const row = { file, line, dimension };
    writer.describe(dimension, variable, about, 'dimension');
    writer.describe(`${dimension}/${level}`, variable, about, 'level');
    const top = writer.nodeRef(dimension);
    writer.tree.push({ ...row, key: dimension, parentKey: null, level: ROOT_LEVEL, ref: top });
    writer.state(top, variable, about);

    const placed = new Set([defaultId]);
    const taken = groups.map(({ id }) => nodeKey(dimension, id));
    const uniqueKey = uniqueNames('~', taken);
    groups.forEach((group, position) => {
      const [key, ref] = [nodeKey(dimension, group.id), writer.nodeRef(dimension, group.id)];
      const parts = isSummed ? group.memberIds.map((id) => nodeKey(owner, id)) : undefined;
      writer.tree.push({ ...row, key, parentKey: dimension, level, ref, parts });
      const sort = properties(null, { sort: String(position + 1) });
      writer.state(ref, variable, [...group.about, ...sort]);
      for (const id of group.memberIds) {
        const member = required(rows.get(nodeKey(owner, id)));
        writer.state(ref, variable, properties(null, { member: member.ref }));
        if (placed.has(id)) {
          // A key is once in a hierarchy, so a member of a second group stands there as a copy.
          const copy = { key: uniqueKey(nodeKey(dimension, `${group.id}/${id}`)), parentKey: key };
          writer.tree.push({
            ...row,
            ...copy,
            level: member.level,
            ref: member.ref,
            parts: [member.key],
          });
        }
        placed.add(id);
      }
    });
    enforce(writer.dataset, 'maxNodes', writer.tree.length, variable, 'the dataset');
  }
}
