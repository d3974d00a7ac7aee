// What the main schema and each dataset's own say alike of periods.
import type { NodeView } from '../catalogue/view.js';
import { isoDate, isoOf, type Period } from '../model/time/period.js';

export const PERIOD_UNIT_ENUM = {
  description: 'How long a period is.',
  values: {
    YEAR: { description: 'A calendar year.' },
    HALF: { description: 'January to June, or July to December.' },
    QUARTER: { description: 'Three months from January, April, July or October.' },
    MONTH: { description: 'A calendar month.' },
    WEEK: { description: 'Monday to Sunday, numbered as in ISO 8601.' },
    DAY: { description: 'One day.' },
    OTHER: { description: 'Any other stretch, such as a school year.' },
  } as const,
};

export const PERIOD_DESCRIPTION =
  'A stretch of the calendar. A school year or a span of years has the unit OTHER.';

export const PERIOD_FIELDS = {
  start: { description: 'Its first day.', resolve: ({ start }: Period) => isoDate(start) },
  end: { description: 'Its last day.', resolve: ({ end }: Period) => isoDate(end) },
  unit: { description: 'How long it is.', resolve: ({ unit }: Period) => unit },
  iso: {
    description:
      'One spelling for all sources: 2024, 2024-S1, 2024-Q1, 2024-01, 2024-W01, 2024-01-31, or start/end.',
    resolve: isoOf,
  },
};

export const NODE_PERIOD = {
  nullable: true,
  description: 'The stretch of the calendar that it stands for, in a dimension of time.',
  resolve: ({ node }: NodeView) => node.period,
} as const;
