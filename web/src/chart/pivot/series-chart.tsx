import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { fill } from '../../../../src/protocols/pages/words/index.js';
import { Dialog } from '../../parts/dialog.js';
import { Icon } from '../../parts/icon.js';
import { useViews } from '../../pivot/use-views.js';
import { queryOf, BLANK } from '../../pivot/view.js';
import { MAX_QUERY } from '../../shell/address.js';
import { usePage } from '../../shell/page.js';
import { Chooser } from '../../tree/chooser.js';
import { keysOf, treeOf } from '../../tree/tree.js';
import { Chart } from '../chart.js';
import { fullLabelOf } from '../period-label.js';
import { breakdownsOf } from './breakdowns.js';
import type { PivotChartProps } from './props.js';
import { seriesPlot, type Drawn } from './series.js';
import { withDrawn } from './settings.js';

/** Lines or bars, with a button for choosing among the nodes of each dimension. */
export function SeriesChart(props: PivotChartProps & { hasOneUnit: boolean }): JSX.Element {
  const { cube, view, table, hasOneUnit } = props;
  const { address, words } = usePage();
  const { show } = useViews();
  const [open, setOpen] = useState<Drawn | null>(null);
  const { plot, drawn } = useMemo(
    () => seriesPlot(view, table, breakdownsOf(cube, view, table), hasOneUnit),
    [view, table],
  );
  const countsOf = ({ dimension, shown, options }: Drawn): Record<string, string> => ({
    name: dimension.name,
    shown: shown.length.toLocaleString(address.lang),
    all: options.length.toLocaleString(address.lang),
  });
  const notes = drawn.flatMap((one) => {
    const left = one.options.filter((option) => !one.shown.includes(option));
    if (left.length === 0) return [];
    return left.every(({ isTotal }) => isTotal) && !one.shown.some(({ isTotal }) => isTotal)
      ? words.totalsLeftOut
      : fill(words.onlySomeDrawn, countsOf(one));
  });
  const choosable = drawn.filter((one) => one.options.length > 1 && !(one.isAxis && one.isTime));
  return (
    <>
      <div class="chart-controls screen-only">
        {choosable.map((one) => (
          <button
            key={one.dimension.key}
            type="button"
            aria-haspopup="dialog"
            onClick={() => setOpen(one)}
          >
            <Icon name="filter" />
            {fill(words.chooseSeries, countsOf(one))}
          </button>
        ))}
      </div>
      <Chart {...props} plot={plot} notes={[...new Set(notes)]} />
      {open && (
        <SeriesDialog
          drawn={open}
          onClose={() => setOpen(null)}
          onChoose={(keys) => {
            setOpen(null);
            show(withDrawn(view, open.dimension.key, keys));
          }}
        />
      )}
    </>
  );
}

interface DialogProps {
  readonly drawn: Drawn;
  readonly onChoose: (keys: readonly string[]) => void;
  readonly onClose: () => void;
}

function SeriesDialog({ drawn, onChoose, onClose }: DialogProps): JSX.Element {
  const { address, words } = usePage();
  const { dimension, options, shown } = drawn;
  const nodes = useMemo(() => {
    const entries = options.map(({ head }) => {
      const name = fullLabelOf([head], { lang: address.lang, words });
      return { key: head.node.key, sid: null, code: head.node.code, name, parent: null };
    });
    return treeOf(entries);
  }, [options]);
  const lengthOf = (keys: string[]): number =>
    queryOf(withDrawn({ ...BLANK, chart: 'line' }, dimension.key, keys)).length;
  return (
    <Dialog title={fill(words.inTheChart, { name: dimension.name })} onClose={onClose}>
      <Chooser
        label={dimension.name}
        nodes={nodes}
        chosen={shown.map(({ head }) => head.node)}
        isMultiple
        fits={(picked) => lengthOf(keysOf(picked)) <= MAX_QUERY}
        onChoose={(picked) => onChoose(keysOf(picked))}
        onCancel={onClose}
      />
    </Dialog>
  );
}
