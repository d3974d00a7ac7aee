import SchemaBuilder from '@pothos/core';
import { DateResolver, LocaleResolver } from 'graphql-scalars';
import { conceptOf } from '../../catalogue/concepts.js';
import { notesOn } from '../../catalogue/notes.js';
import { aboutFor } from '../../catalogue/properties.js';
import { treeSoFar, type CubeView, type NodeView } from '../../catalogue/view.js';
import { nameOf, propertyOf } from '../../model/language.js';
import type { Note } from '../../model/notes.js';
import { statusOf, valueOf } from '../../model/number.js';
import type { PropertyIs } from '../../model/selection.js';
import type { Period } from '../../model/time/period.js';
import { entryOf } from '../../model/tree.js';
import { notesOnCell, statusNameIn, unitOfCell } from '../../query/cell-notes.js';
import { formattedIn, storedIn, textIn, type Cell } from '../../query/cell.js';
import type { Computed } from '../../query/computed/measures.js';
import { IN_MEMORY, OF_NODE, type GraphQLContext } from '../builder.js';
import { checkDecimals, DECIMALS_ARG } from '../decimals.js';
import { ID_DESCRIPTION, nodeId } from '../ids.js';
import { COMPUTED, PROPERTY_IS } from '../inputs.js';
import { NOTE_DESCRIPTION, NOTE_FIELDS } from '../note-fields.js';
import { NODE_PERIOD, PERIOD_DESCRIPTION, PERIOD_FIELDS, PERIOD_UNIT_ENUM } from '../period.js';

/** A schema serves many callers, so each request brings its own views of the cubes. */
export interface TypedContext extends GraphQLContext {
  readonly cubes: readonly CubeView[];
}

interface Types {
  Context: TypedContext;
  DefaultFieldNullability: false;
  Scalars: { Date: { Input: Date; Output: string }; Locale: { Input: string; Output: string } };
  Inputs: { PropertyIs: PropertyIs; Computed: Computed };
  Objects: { Node: NodeView; Cell: Cell };
}

export type TypedBuilder = PothosSchemaTypes.SchemaBuilder<
  PothosSchemaTypes.ExtendDefaultTypes<Types>
>;

/** A builder with the types that are the same for every dataset. */
export function createBuilder(): TypedBuilder {
  const builder = new SchemaBuilder<Types>({ defaultFieldNullability: false });

  builder.addScalarType('Date', DateResolver);
  builder.addScalarType('Locale', LocaleResolver);
  builder.inputType('PropertyIs', {
    description: PROPERTY_IS.description,
    fields: (t) => ({
      predicate: t.string(PROPERTY_IS.predicate),
      values: t.stringList(PROPERTY_IS.values),
    }),
  });
  builder.inputType('Computed', {
    description: COMPUTED.description,
    fields: (t) => ({
      key: t.string({
        ...COMPUTED.key,
        description: 'What `computed` and other formulas call it.',
      }),
      formula: t.string(COMPUTED.formula),
      unit: t.string(COMPUTED.unit),
      decimals: t.int(COMPUTED.decimals),
    }),
  });
  const unit = builder.enumType('PeriodUnit', PERIOD_UNIT_ENUM);
  const period = builder.objectRef<Period>('Period').implement({
    extensions: OF_NODE,
    description: PERIOD_DESCRIPTION,
    fields: (t) => ({
      start: t.field({ type: 'Date', ...PERIOD_FIELDS.start }),
      end: t.field({ type: 'Date', ...PERIOD_FIELDS.end }),
      unit: t.field({ type: unit, ...PERIOD_FIELDS.unit }),
      iso: t.string(PERIOD_FIELDS.iso),
    }),
  });

  const note = builder.objectRef<Note>('Note').implement({
    extensions: IN_MEMORY,
    description: NOTE_DESCRIPTION,
    fields: (t) => ({
      text: t.string(NOTE_FIELDS.text),
      mandatory: t.boolean(NOTE_FIELDS.mandatory),
    }),
  });

  builder.objectType('Node', {
    extensions: OF_NODE,
    description: 'One member of a dimension, such as a country, a year or a total.',
    fields: (t) => ({
      id: t.id({ description: ID_DESCRIPTION, resolve: nodeId }),
      key: t.string({
        description: 'The identifier used in the data.',
        resolve: ({ node }) => node.key,
      }),
      code: t.string({
        nullable: true,
        description: 'Its classification code.',
        resolve: ({ node }) => node.code,
      }),
      name: t.string({
        description: 'Its label.',
        resolve: ({ view, node }) => nameOf(node, view.language),
      }),
      period: t.field({ type: period, ...NODE_PERIOD }),
      conceptRef: t.string({
        nullable: true,
        description: 'The IRI of what it stands for, where it is tied to a classification.',
        resolve: (node) => conceptOf(node)?.concept.key,
      }),
      level: t.string({ description: "Its level's key.", resolve: ({ node }) => node.level.key }),
      parent: t.field({
        type: 'Node',
        nullable: true,
        description: 'The node above it. Null on the root.',
        resolve: ({ view, node }) => {
          const { parent } = entryOf(treeSoFar(view, node.hierarchy), node);
          return parent && { view, node: parent };
        },
      }),
      notes: t.field({
        type: [note],
        description: 'The notes on this node, which hold for all its cells.',
        resolve: ({ view, node }) => notesOn(view, node, view.language),
      }),
      property: t.string({
        nullable: true,
        description: 'Any other metadata that it has.',
        args: {
          predicate: t.arg.string({ required: true, description: 'Such as `description`.' }),
        },
        resolve: ({ view, node }, { predicate }) =>
          propertyOf(aboutFor(view, node), predicate, view.language),
      }),
    }),
  });

  builder.objectType('Cell', {
    extensions: IN_MEMORY,
    description: 'What a row holds for one measure.',
    fields: (t) => ({
      value: t.float({
        nullable: true,
        description: 'Unrounded. Null where the cell is empty or holds a marker.',
        resolve: (cell) => valueOf(storedIn(cell).raw),
      }),
      text: t.string({
        nullable: true,
        description: "Exact digits with a dot, rounded to the measure's decimals; or the marker.",
        resolve: textIn,
      }),
      formatted: t.string({
        nullable: true,
        description: "`text` with the language's separators.",
        args: { decimals: t.arg.int(DECIMALS_ARG) },
        resolve: (cell, { decimals }) =>
          formattedIn(cell, cell.grid.view.language.asked, checkDecimals(decimals)),
      }),
      status: t.string({
        nullable: true,
        description:
          'The marker that stands in place of a number (such as `..`), or a flag beside it.',
        resolve: (cell) => statusOf(storedIn(cell)),
      }),
      statusName: t.string({
        nullable: true,
        description: 'What `status` means, if the source says.',
        resolve: (cell) => statusNameIn(cell, cell.grid.view.language),
      }),
      notes: t.field({
        type: [note],
        description: 'The notes on this cell itself.',
        resolve: (cell) => notesOnCell(cell, cell.grid.view.language),
      }),
      unit: t.string({
        nullable: true,
        description: "The unit of the first of its nodes that has one, else its measure's.",
        resolve: (cell) => unitOfCell(cell, cell.grid.view.language),
      }),
    }),
  });
  return builder;
}
