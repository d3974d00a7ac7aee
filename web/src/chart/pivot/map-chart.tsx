import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { dimensionOf, hierarchyOf } from '../../pivot/cube.js';
import { useViews } from '../../pivot/use-views.js';
import { navigate } from '../../shell/navigation.js';
import { usePage } from '../../shell/page.js';
import type { Head } from '../../table/table.js';
import { Chart } from '../chart.js';
import { fullLabelOf } from '../period-label.js';
import { breakdownsOf } from './breakdowns.js';
import { mapPlot, type Control } from './map-plot.js';
import type { PivotChartProps } from './props.js';
import { withDrawn, type Places } from './settings.js';

export function MapChart(props: PivotChartProps & { places: Places }): JSX.Element {
  const { cube, view, table, places } = props;
  const { hrefOf } = useViews();
  // The map follows a slider as it is dragged, and the address only when it is let go.
  const [moved, setMoved] = useState(view);
  useEffect(() => setMoved(view), [view]);
  const breakdowns = useMemo(() => breakdownsOf(cube, view, table), [view, table]);
  const { plot, controls } = useMemo(
    () => mapPlot(moved, places, table, breakdowns),
    [moved, breakdowns],
  );

  /** A place leads on only to a map of its parts. */
  function drillHref(head: Head): string | undefined {
    const layer = [...view.rows, ...view.columns].find((one) => one.dimension === places.dimension);
    const { levels } = hierarchyOf(dimensionOf(cube, places.dimension), layer?.hierarchy ?? null);
    const below = levels.slice(levels.findIndex(({ key }) => key === head.node.level.key) + 1);
    const leads = head.dimension.key === places.dimension && below.some((one) => one.hasShapes);
    return leads ? props.drillHref(head) : undefined;
  }

  return (
    <>
      <div class="chart-controls screen-only">
        {controls.map((control) => {
          const at = (key: string): typeof view => withDrawn(moved, control.dimension.key, [key]);
          return (
            <Stepper
              key={control.dimension.key}
              control={control}
              onMove={(key) => setMoved(at(key))}
              onSettle={(key) => navigate(hrefOf(at(key)), { replace: true })}
            />
          );
        })}
      </div>
      <Chart {...props} plot={plot} drillHref={drillHref} />
    </>
  );
}

interface StepperProps {
  readonly control: Control;
  readonly onMove: (key: string) => void;
  readonly onSettle: (key: string) => void;
}

/** A slider for time, and a list for any other dimension. */
function Stepper({ control, onMove, onSettle }: StepperProps): JSX.Element | null {
  const { address, words } = usePage();
  const { dimension, options, current, isTime } = control;
  if (options.length < 2) return null;
  const names = options.map(({ head }) => fullLabelOf([head], { lang: address.lang, words }));
  const keyAt = ({ value }: { value: string }): string =>
    options[Number(value)]?.head.node.key ?? '';
  const value = options.indexOf(current);
  const handlers = {
    value,
    'aria-label': dimension.name,
    onInput: (event: { currentTarget: { value: string } }) => onMove(keyAt(event.currentTarget)),
    onChange: (event: { currentTarget: { value: string } }) => onSettle(keyAt(event.currentTarget)),
  };
  return isTime ? (
    <div class="slider">
      <span aria-hidden="true">{names[0]}</span>
      <input
        type="range"
        min={0}
        max={options.length - 1}
        aria-valuetext={names[value]}
        {...handlers}
      />
      <span aria-hidden="true">{names.at(-1)}</span>
    </div>
  ) : (
    <select {...handlers}>
      {names.map((name, at) => (
        <option key={at} value={at}>
          {name}
        </option>
      ))}
    </select>
  );
}
