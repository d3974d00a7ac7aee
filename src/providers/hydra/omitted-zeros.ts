import { membersOf, sumsOf, type Backend, type Block, type Box } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { plainValue } from '../../model/language.js';
import { HAS_FIGURES } from '../../rdf/vocabulary.js';

/**
 * Reads a cell that has no row as 0. A sparse table may stand for billions of cells, so the zeros
 * are not stored. There is no `extremes`, since the table alone cannot tell the lowest values.
 */
export function withOmittedZeros(stored: Backend): Backend {
  return {
    async read(boxes, signal) {
      const blocks = await stored.read(boxes, signal);
      return blocks.map((block, at) => filled(block, required(boxes[at])));
    },
    scan: stored.scan?.bind(stored),
    withoutRemarks: stored.withoutRemarks && withOmittedZeros(stored.withoutRemarks),
  };
}

function hasFigures({ about, hierarchy, measure }: Node): boolean {
  const isMeasure = hierarchy.dimension.role === 'measure';
  if (isMeasure && (!measure || measure.formula !== undefined)) return false;
  return plainValue(about, HAS_FIGURES) !== '0';
}

function filled(block: Block, box: Box): Block {
  const lacks = sumsOf(
    box.map((positions) => positions.map((one) => Number(!membersOf(one).every(hasFigures)))),
  );
  // A row that holds nothing is null, and stays empty.
  const raw = block.raw.map((one, at) => (one === undefined && lacks[at] === 0 ? '0' : one));
  return { ...block, raw };
}
