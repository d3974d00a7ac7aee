// What a catalogue shows of a cube. None of it loads a current run.
import { isReadable } from '../catalogue/access.js';
import { dimensionsIn, indexOfCube, periodsIn } from '../catalogue/indexed-cube.js';
import { ID_PREDICATES, itemName, openAbout } from '../model/catalogue-index.js';
import { propertyOf } from '../model/language.js';
import { outermostOf } from '../model/time/coverage.js';
import type { Period } from '../model/time/period.js';
import { builder, langArg, languageOf } from './builder.js';
import { PeriodType } from './node.js';

const PeriodRange = builder.objectRef<{ first: Period; last: Period }>('PeriodRange').implement({
  description:
    'The ends of a series of periods. Where years have months under them, they are months.',
  fields: (t) => ({
    first: t.expose('first', { type: PeriodType, description: 'The earliest period.' }),
    last: t.expose('last', { type: PeriodType, description: 'The latest period.' }),
  }),
});

builder.objectFields('Cube', (t) => ({
  tableId: t.string({
    nullable: true,
    description:
      "The publisher's number for it: its `table_id`, `matrix` or `code`. Null while it is locked.",
    resolve: ({ cube, owner, locked }) => {
      const about = locked ? [] : openAbout(cube, owner.dataset);
      return ID_PREDICATES.map((one) => propertyOf(about, one, owner.language)).find(Boolean);
    },
  }),
  readable: t.boolean({
    description:
      'Whether this caller may read its cells directly. Not while it is locked, or open only through summaries.',
    resolve: isReadable,
  }),
  dimensionNames: t.stringList({
    description: 'The labels of its dimensions but `measure`. Empty while it is locked.',
    args: langArg,
    resolve: async (entry, { lang }) =>
      dimensionsIn(await indexOfCube(entry)).map((one) =>
        itemName(one, languageOf(entry.owner, lang)),
      ),
  }),
  periodRange: t.field({
    type: PeriodRange,
    nullable: true,
    description:
      'The first and last of its periods that are open to the caller. Null without periods, and for a star model.',
    resolve: async (entry) => outermostOf(periodsIn(await indexOfCube(entry))),
  }),
}));
