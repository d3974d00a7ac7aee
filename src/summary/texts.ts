import { aboutFor } from '../catalogue/properties.js';
import type { CubeView } from '../catalogue/view.js';
import type { Node } from '../model/dataset.js';
import { nameOf, propertyOf } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { valueOf } from '../model/number.js';
import { formattedIn, measureNodeOf, storedIn, type Cell } from '../query/cell.js';
import type { Coordinate } from '../query/coordinate.js';
import { Grid } from '../query/grid.js';
import type { Condition } from './condition.js';
import type { Part, Placeholder } from './template.js';
import { idsIn, type Referent, type Referents } from './values.js';

/** Evaluates conditions and fills in texts. Calls made together share one SQL statement. */
export interface TextRenderer {
  holds(condition: Condition): Promise<boolean>;
  fill(parts: readonly Part[]): Promise<string>;
}

/** What a text shows in place of a value that is missing. */
const MISSING = '..';

export function textRendererOf(view: CubeView, referents: Referents): TextRenderer {
  const cells = new Map<Coordinate, Cell>();
  const cellAt = (coordinate: Coordinate): Cell =>
    getOrCreate(cells, coordinate, () => ({ grid: new Grid(view, coordinate, [], []), index: 0 }));
  const find = (id: string): Referent => referents(id, { line: 0 });

  async function read(ids: readonly string[]): Promise<void> {
    const coordinates = ids
      .map(find)
      .flatMap((one) => ('coordinate' in one && one.coordinate ? [one.coordinate] : []));
    await Promise.all(coordinates.map((coordinate) => cellAt(coordinate).grid.read()));
  }

  function numberOf(id: string): number {
    const referent = find(id);
    if ('coordinate' in referent) {
      return (referent.coordinate && valueOf(storedIn(cellAt(referent.coordinate)).raw)) ?? NaN;
    }
    const [node, second] = referent.nodes;
    if (!node || second) return NaN;
    return valueOf(nameOf(node, view.language)) ?? valueOf(node.code) ?? NaN;
  }

  function describe(node: Node, property: string): string | null {
    if (/^(value|name)$/i.test(property)) return nameOf(node, view.language);
    if (/^code$/i.test(property)) return node.code;
    return propertyOf(aboutFor(view, node), property, view.language);
  }

  function textOf({ id, property }: Placeholder): string {
    const referent = find(id);
    if ('nodes' in referent) {
      return referent.nodes.flatMap((node) => describe(node, property) ?? []).join(', ');
    }
    const cell = referent.coordinate && cellAt(referent.coordinate);
    if (!/^value$/i.test(property)) return (cell && describe(measureNodeOf(cell), property)) ?? '';
    return (cell && formattedIn(cell, view.language.asked)) ?? MISSING;
  }

  return {
    async holds(condition) {
      await read(condition.ids);
      return condition.holds(numberOf);
    },
    async fill(parts) {
      await read(idsIn(parts));
      return parts
        .filter(({ conditions }) => conditions.every((condition) => condition.holds(numberOf)))
        .map(({ content }) => (typeof content === 'string' ? content : textOf(content)))
        .join('')
        .replace(/ {2,}/g, ' ')
        .trim();
    },
  };
}
