// From the parameters of a pivot page's address to the nodes of its rows, columns and filters.
import { findDimension } from '../../catalogue/find-dimension.js';
import { savedViewsOf } from '../../catalogue/saved-views.js';
import type { CubeView } from '../../catalogue/view.js';
import { KuutioError } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { HIERARCHY, OPEN, parsePivotParams } from '../../model/pivot-params.js';
import { together } from '../../model/restart.js';
import { byKey, quote } from '../../model/suggest.js';
import { movedToFigures } from './find-figures.js';
import type { Layer } from './layer.js';
import { isOn, layersOf, type Layout } from './layout.js';
import { openingLayout, withInSight } from './opening.js';
import { choiceOf, type Choice, type Lookup } from './pick.js';

export interface Pivot extends Layout<Layer> {
  /** Those that were given, and then the saved view's if one was used. */
  readonly parameters: string;
  /** Whether neither the parameters nor a saved view named a row or a column. */
  readonly isAutomatic: boolean;
}

export async function pivotOf(view: CubeView, parameters: string): Promise<Pivot> {
  const { rows, columns, filters } = parsePivotParams(parameters);
  const isBlank = rows.length + columns.length + filters.length === 0;
  const saved = isBlank && savedViewsOf(view).find(({ isDefault }) => isDefault);
  // A saved view may name nodes that a later run has dropped, and the cube must still open.
  const both = saved && [parameters, saved.query].filter(Boolean).join('&');
  return (both && (await unlessRefused(layOut(view, both)))) || layOut(view, parameters);
}

async function layOut(view: CubeView, parameters: string): Promise<Pivot> {
  const { requestContext } = view;
  const { named, wanted } = await requestContext.timedInTurn(() => choicesIn(view, parameters));
  const isAutomatic = named.rows.length + named.columns.length === 0;
  let layout = requestContext.timed(() =>
    wanted.reduce(
      (sofar, choice) => withInSight(view, sofar, choice),
      isAutomatic ? openingLayout(view, named.filters) : named,
    ),
  );
  if (isAutomatic) {
    const pinned = [...named.filters, ...wanted].map(({ hierarchy }) => hierarchy.dimension);
    // If the figures cannot be read, whoever asks for them is told why.
    layout = (await unlessRefused(movedToFigures(view, layout, pinned))) ?? layout;
  }
  return { ...requestContext.timed(() => layersOf(view, layout)), parameters, isAutomatic };
}

function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (error instanceof KuutioError) return undefined;
    throw error;
  });
}

/** The layout that the parameters name, and the nodes that they want in sight. */
function choicesIn(view: CubeView, parameters: string): { named: Layout; wanted: Choice[] } {
  const [params, all] = [parsePivotParams(parameters), new URLSearchParams(parameters)];
  const hierarchiesOf: Lookup['hierarchiesOf'] = ({ key, hierarchies }) => {
    const asked = all.get(HIERARCHY + key);
    const lead = `Dimension ${quote(key)} has no hierarchy`;
    return asked ? [byKey(hierarchies, asked, lead)] : hierarchies;
  };
  const opened = groupBy(
    [...all].filter(([name]) => name.startsWith(OPEN)),
    ([name]) => findDimension(view, name.slice(OPEN.length)).key,
  );
  const wanted = together([...opened], ([dimension, entries]) => {
    const ids = entries.map(([, key]) => key);
    return choiceOf(view, { dimension, kind: 'list', ids }, { byKey: true, hierarchiesOf });
  });
  const [rows = [], columns = [], filters = []] = together(
    [params.rows, params.columns, params.filters],
    (selectors) => together(selectors, (one) => choiceOf(view, one, { ...params, hierarchiesOf })),
  );
  const twice = view.dimensions.find((one) => rows.some(isOn(one)) && columns.some(isOn(one)));
  if (twice) {
    const message = `Dimension ${quote(twice.key)} is in both the rows and the columns.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  return { named: { rows, columns, filters }, wanted };
}
