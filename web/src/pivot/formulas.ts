// A calculation as the API's formulas, and in words. Nothing is worked out here.
import { isPercentUnit } from '../../../src/model/additivity.js';
import { MEASURE } from '../../../src/model/dataset.js';
import { required } from '../../../src/model/errors.js';
import { fill, type Words } from '../../../src/protocols/pages/words/index.js';
import type { Computed } from '../api/operations.generated.js';
import { addsUp, isLike, layerOn, MAX_MEASURES } from './calculation.js';
import { measuresFor, offerFor, timeLayerOf } from './calculation.js';
import { dimensionOf, hierarchyOf, type Cube } from './cube.js';
import type { Layer, LayerNode } from './layer.js';
import { ZONES, type Calculation, type View } from './view.js';

export interface Calculated {
  readonly calculation: Calculation;
  readonly label: string;
  /** Without the measures and periods that it says nothing of, and with the units that it gives. */
  readonly view: View<Layer>;
  /** False where the results of all measures are in one unit, as per cent. */
  readonly keepsUnit: boolean;
  /** One for each of that view's measures, in their order. */
  readonly compute: readonly Computed[];
  /** What a reader must know in order to read the figures rightly. */
  readonly cautions: readonly string[];
}

const PERCENT_DECIMALS = 1;
const NAMES_LISTED = 5;

export function labelOf(cube: Cube, view: View<Layer>, { kind, base }: Calculation): string {
  const { words } = cube;
  if (kind === 'index')
    return fill(words['calculate.index'], { unit: indexUnit(cube, view, base) });
  if (base !== null && (kind === 'change' || kind === 'growth'))
    return fill(words[`calculate.${kind}-years`], { count: base });
  const name = base ? dimensionOf(cube, base).name : '';
  // A total that is known only by its name is named, so that the reader can judge it.
  const total = kind === 'share' && base && layerOn(view, base)?.namedTotal?.name;
  return total
    ? fill(words['calculate.share-named'], { name, total })
    : fill(words[`calculate.${kind}`], { name });
}

function indexUnit(cube: Cube, view: View<Layer>, base: string | null): string {
  // A day or a month is spelt the same whether it is shown or not.
  const isSpan = base?.includes('/');
  const node = timeLayerOf(cube, view)?.nodes.find(({ period }) => period?.iso === base);
  return `${(isSpan && node?.name) || base} = 100`;
}

function formulaOf(cube: Cube, view: View<Layer>, { kind, base }: Calculation, x: string): string {
  const text = JSON.stringify;
  const years = kind.endsWith('-year') ? '1' : base;
  const earlier = years === null ? x : `${x}, ${years}, "year"`;
  switch (kind) {
    case 'change':
    case 'change-year':
      return `change(${earlier})`;
    // Against a negative figure, a rise would show as a fall.
    case 'growth':
    case 'growth-year':
      return `if(previous(${earlier}) > 0, 100 * growth(${earlier}))`;
    case 'index': {
      const then = `at(${x}, ${text(timeLayerOf(cube, view)?.dimension)}, ${text(base)})`;
      return `if(${then} > 0, 100 * ${x} / ${then})`;
    }
    case 'cumulative':
      return `cumulative(${x})`;
    case 'cumulative-year':
      return `cumulative(${x}, "year")`;
    case 'share-parent':
      return `100 * share(${x}, ${text(base)})`;
    case 'share': {
      const { dimension, hierarchy, namedTotal } = required(layerOn(view, required(base)));
      if (namedTotal)
        return `100 * ${x} / at(${x}, ${text(base)}, ${text(namedTotal.code ?? namedTotal.key)})`;
      const { root } = hierarchyOf(dimensionOf(cube, dimension), hierarchy);
      return `100 * share(${x}, ${text(base)}, ${text(root.level.key)})`;
    }
  }
}

/** Null where the view asks for no calculation, or for one that does not suit it. */
export function calculate(cube: Cube, view: View<Layer>): Calculated | null {
  const calculation = view.calculation && offerFor(cube, view);
  if (!calculation) return null;
  const { words } = cube;
  const { kind, base } = calculation;
  const label = labelOf(cube, view, calculation);
  const measures = measuresFor(view, calculation).slice(0, MAX_MEASURES);
  const isChange = kind.startsWith('change');
  const keepsUnit = isChange || kind.startsWith('cumulative');
  const newUnit = kind === 'index' ? indexUnit(cube, view, base) : '%';
  const unitFrom = (unit: string | null | undefined): string | null =>
    isChange && unit && isPercentUnit(unit) ? words.percentagePoints : (unit ?? null);

  function withUnit(node: LayerNode): LayerNode {
    const { measure } = node;
    if (!measure) return { ...node, unit: keepsUnit ? unitFrom(node.unit) : null };
    const unit = keepsUnit ? unitFrom(measure.isPercent ? '%' : measure.unit) : newUnit;
    return { ...node, unit, measure: { ...measure, unit } };
  }
  const time = kind.startsWith('share') ? undefined : timeLayerOf(cube, view);
  function shown(layer: Layer): Layer {
    const isMeasures = layer === layerOn(view, MEASURE);
    const nodes = (isMeasures ? measures : layer.nodes).filter(
      ({ period }) =>
        layer !== time || (period && (kind !== 'index' || isLike(period.iso, base ?? ''))),
    );
    const { dimension, hierarchy } = layer;
    const isWhole = !isMeasures && nodes.length === layer.nodes.length;
    const keys = nodes.map(({ key }) => key);
    const selection = isWhole ? layer.selection : { dimension, hierarchy, keys };
    return { ...layer, nodes: nodes.map(withUnit), selection };
  }
  const [rows = [], columns = [], filters = []] = ZONES.map((zone) => view[zone].map(shown));

  // A cell's unit may come from another of its nodes, and a file gives a measure only one.
  const units = [...rows, ...columns, ...filters].flatMap(({ nodes }) =>
    nodes.flatMap(({ unit, measure }) => (measure ? [] : (unit ?? []))),
  );
  const compute = measures.map((node): Computed => {
    const { key, name, measure } = withUnit(node);
    const x = `measure(${JSON.stringify(key)})`;
    const isScaled = isChange && measure?.isPercent;
    const decimals = measure?.decimals ?? null;
    return {
      key: `${kind}(${key})`,
      formula: (isScaled ? '100 * ' : '') + formulaOf(cube, view, calculation, x),
      name: `${name}: ${label}`,
      unit: new Set(units).size > 1 ? null : (units[0] ?? measure?.unit),
      decimals: keepsUnit
        ? decimals && Math.max(0, decimals - (isScaled ? 2 : 0))
        : PERCENT_DECIMALS,
    };
  });
  return {
    calculation,
    label,
    // Limits and sample sizes are those of the published figures.
    view: { ...view, rows, columns, filters, showLimits: false, showSampleSize: false },
    keepsUnit,
    compute,
    cautions: cautionsOn(view, calculation, words),
  };
}

function cautionsOn(view: View<Layer>, calculation: Calculation, words: Words): string[] {
  const apt = measuresFor(view, calculation);
  const others = measuresFor(view, { kind: 'change', base: null }).filter((m) => !apt.includes(m));
  const isUnsure = addsUp(calculation) && apt.some(({ measure }) => measure?.additivity === null);
  const names = others.map(({ name }) => name);
  const listed = [...names.slice(0, NAMES_LISTED), ...(names.length > NAMES_LISTED ? ['…'] : [])];
  return [
    isUnsure && (calculation.kind.startsWith('share') ? words.shareCaution : words.sumCaution),
    others.length > 0 && fill(words.notAdditive, { names: listed.join('; ') }),
    apt.length > MAX_MEASURES && fill(words.firstMeasures, { count: String(MAX_MEASURES) }),
  ].filter((text) => text !== false);
}
