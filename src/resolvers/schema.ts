import type { GraphQLSchema } from 'graphql';
import { builder } from './builder.js';
import './across.js';
import './catalogue.js';
import './cell.js';
import './chart.js';
import './cube.js';
import './dimension.js';
import './export.js';
import './facts.js';
import './node.js';
import './saved-view.js';
import './search.js';
import './slice.js';
import './split.js';
import './summary.js';
import './unlock.js';

export const schema: GraphQLSchema = builder.toSchema({ sortSchema: false });
