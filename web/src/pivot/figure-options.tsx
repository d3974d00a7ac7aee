import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { required } from '../../../src/model/errors.js';
import { PeriodsDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/failure.js';
import { Icon } from '../parts/icon.js';
import { Loading } from '../parts/notice.js';
import { usePage } from '../shell/page.js';
import { Chooser } from '../tree/chooser.js';
import { treeOf, type TreeNode } from '../tree/tree.js';
import { isLike, offerFor, offersOf, timeLayerOf } from './calculation.js';
import type { Cube } from './cube.js';
import { labelOf } from './formulas.js';
import type { Layer } from './layer.js';
import { useViews } from './use-views.js';
import { DECIMALS, type Calculation, type View } from './view.js';

interface Props {
  readonly cube: Cube;
  readonly view: View<Layer>;
}

/** As many days as there are in fifty years. */
const MAX_PERIODS = 20_000;

/** Whether figures are shown as published or calculated, and how they are rounded. */
export function FigureOptions({ cube, view }: Props): JSX.Element {
  const { words } = usePage();
  const { show } = useViews();
  const [isChoosing, setChoosing] = useState(false);
  const offers = offersOf(cube, view);
  const current = offerFor(cube, view);
  const at = offers.findIndex(({ kind, base }) => kind === current?.kind && base === current.base);
  // A calculation may drop lines, after which the sorting would be by another.
  const calculate = (calculation: Calculation | null): void =>
    show({ ...view, calculation, sort: null });
  return (
    <div class="zone figure-options" role="group" aria-label={words.figures}>
      <h2>
        <Icon name="percent" /> {words.figures}
      </h2>
      {offers.length > 0 && (
        <label>
          {words.showFiguresAs}
          <select
            value={at}
            onChange={({ currentTarget }) => calculate(offers[Number(currentTarget.value)] ?? null)}
          >
            <option value={-1}>{words.asPublished}</option>
            {offers.map((offer, index) => (
              <option key={index} value={index}>
                {labelOf(cube, view, offer)}
              </option>
            ))}
          </select>
        </label>
      )}
      {current?.kind === 'index' && (
        <button type="button" aria-haspopup="dialog" onClick={() => setChoosing(true)}>
          {words.changeBase}
        </button>
      )}
      <label>
        {words.decimals}
        <select
          value={view.decimals ?? ''}
          onChange={({ currentTarget: { value } }) =>
            show({ ...view, decimals: value === '' ? null : Number(value) })
          }
        >
          <option value="">{words.usualDecimals}</option>
          {DECIMALS.map((count) => (
            <option key={count}>{count}</option>
          ))}
        </select>
      </label>
      {isChoosing && current?.base && (
        <BasePicker
          cube={cube}
          view={view}
          base={current.base}
          onPick={(base) => show({ ...view, calculation: { kind: 'index', base } })}
          onClose={() => setChoosing(false)}
        />
      )}
    </div>
  );
}

interface PickerProps extends Props {
  readonly base: string;
  readonly onPick: (base: string) => void;
  readonly onClose: () => void;
}

/** Offers all the periods that are as long as the base, shown or not. */
function BasePicker({ cube, view, base, onPick, onClose }: PickerProps): JSX.Element {
  const { words } = usePage();
  async function load(): Promise<TreeNode[]> {
    const { dimension, hierarchy, nodes } = required(timeLayerOf(cube, view));
    const level = nodes.find(({ period }) => period && isLike(period.iso, base))?.level.key;
    const select = { dimension, hierarchy, level, last: MAX_PERIODS };
    const found = (await cube.api.ask(PeriodsDocument, { ...cube.at, select })).cube?.nodes ?? [];
    return treeOf(
      found.flatMap(({ name, period }) => {
        const key = period?.iso ?? '';
        // A month's own name may not say its year.
        const code = name.includes(key.slice(0, 4)) ? null : key;
        return isLike(key, base) ? { key, name, code, sid: null, parent: null } : [];
      }),
    );
  }
  const { data: nodes, error, retry } = useAnswer(load, []);
  return (
    <Dialog title={words.basePeriod} onClose={onClose}>
      {error && <Problem error={error} retry={retry} />}
      {!error && !nodes && <Loading />}
      {nodes && (
        <Chooser
          label={words.basePeriod}
          nodes={nodes}
          chosen={[{ key: base }]}
          isMultiple={false}
          fits={() => true}
          onChoose={([node]) => {
            onClose();
            onPick(required(node).key);
          }}
          onCancel={onClose}
        />
      )}
    </Dialog>
  );
}
