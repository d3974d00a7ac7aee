import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import type { RefFragment, SummaryQuery } from '../api/operations.generated.js';
import { Dialog } from '../parts/dialog.js';
import { Icon } from '../parts/icon.js';
import { MAX_QUERY } from '../shell/address.js';
import { navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Chooser } from '../tree/chooser.js';
import { treeOf } from '../tree/tree.js';
import { hrefWith } from './parameters.js';
import './filters.css';

export type Report = NonNullable<NonNullable<SummaryQuery['summary']>['view']>;
type Filter = Report['filters'][number];
type Step = Filter['steps'][number];

/** A longer list gets a search box whether or not the summary asks for one. */
const MAX_LISTED = 100;

export function Filters({ report }: { report: Report }): JSX.Element | null {
  const { address, words } = usePage();
  const filters = report.filters.filter(({ hidden }) => !hidden);
  if (filters.length === 0) return null;

  /** The lists before keep their choices, and those after start over, as does drilling. */
  function choose(filter: Filter, index: number, nodes: readonly RefFragment[]): void {
    const steps = filter.steps.map(({ parameter, selected }, at) => {
      const kept = at < index ? selected : [];
      return [parameter, at === index ? nodes : kept] as const;
    });
    const drills = report.drills
      .filter(({ dimension }) => dimension.key === filter.dimension.key)
      .map(({ parameter }) => [parameter, []] as const);
    navigate(hrefWith(address, Object.fromEntries([...steps, ...drills])));
  }

  return (
    <div class="filters" role="group" aria-label={words.filters}>
      {filters.flatMap((filter) =>
        filter.steps.map((step, index) => (
          <StepField
            key={step.parameter}
            filter={filter}
            step={step}
            isOptional={index > 0}
            onChoose={(nodes) => choose(filter, index, nodes)}
          />
        )),
      )}
    </div>
  );
}

interface Props {
  readonly filter: Filter;
  readonly step: Step;
  readonly isOptional: boolean;
  readonly onChoose: (nodes: readonly RefFragment[]) => void;
}

function StepField({ filter, step, isOptional, onChoose }: Props): JSX.Element {
  const { address, words } = usePage();
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  const { name, selected } = step;
  const options = useMemo(() => treeOf(step.options), [step]);
  const needsDialog =
    filter.multiple || filter.searchable || selected.length > 1 || options.length > MAX_LISTED;

  return (
    <div class="filter">
      <label id={`${id}-label`} for={id}>
        {name}
      </label>
      {needsDialog ? (
        <button
          id={id}
          type="button"
          aria-haspopup="dialog"
          aria-labelledby={`${id}-label ${id}-value`}
          disabled={options.length === 0}
          onClick={() => setOpen(true)}
        >
          <span id={`${id}-value`}>
            {selected.map((node) => node.name).join(', ') || words.all}
          </span>
          <Icon name="down" />
        </button>
      ) : (
        <select
          id={id}
          value={selected[0]?.key ?? ''}
          disabled={options.length === 0}
          onChange={({ currentTarget }) =>
            onChoose(options.filter(({ key }) => key === currentTarget.value))
          }
        >
          {isOptional && <option value="">{words.all}</option>}
          {options.map(({ key, name, depth }) => (
            <option key={key} value={key}>
              {'\u2003'.repeat(depth) + name}
            </option>
          ))}
        </select>
      )}
      {isOpen && (
        <Dialog title={name} onClose={() => setOpen(false)}>
          <Chooser
            label={name}
            nodes={options}
            chosen={selected}
            isMultiple={filter.multiple}
            isOptional={isOptional}
            fits={(nodes) =>
              hrefWith({ ...address, query: '' }, { [step.parameter]: nodes }).length <= MAX_QUERY
            }
            onChoose={(nodes) => {
              setOpen(false);
              onChoose(nodes);
            }}
            onCancel={() => setOpen(false)}
          />
        </Dialog>
      )}
    </div>
  );
}
