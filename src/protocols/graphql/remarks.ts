import type { Plugin } from 'graphql-yoga';
import type { GraphQLContext } from '../../resolvers/builder.js';

/** The fields that may give a cell's notes. */
const NEEDS_REMARKS = /\b(notes|cellNotes|jsonStat|download)\b/;

/**
 * Lets an operation that shows no notes read cells without their remarks, which may be many times as
 * long as the values. It must be known ahead, since `order` reads a list before its fields are resolved.
 */
export function useRemarksWhenAsked(): Plugin<GraphQLContext> {
  return {
    onExecute({ args: { contextValue }, context: { params } }) {
      const text = params.query;
      contextValue.requestContext.skipsRemarks = text !== undefined && !NEEDS_REMARKS.test(text);
    },
  };
}
