import jsep from 'jsep';
import { z } from 'zod';
import { messageOf } from '../../../model/errors.js';

// Cubes writes its operators as Python and SQL do.
jsep.addBinaryOp('or', 1);
jsep.addBinaryOp('and', 2);
jsep.addBinaryOp('=', 6);
jsep.addBinaryOp('<>', 6);
jsep.addBinaryOp('^', 11, true);
jsep.addBinaryOp('**', 11, true);
jsep.addUnaryOp('not');

export type Expression =
  | { type: 'Literal'; value: string | number | boolean | null; raw: string }
  | { type: 'Identifier'; name: string }
  | {
      type: 'MemberExpression';
      computed: false;
      object: { name: string };
      property: { name: string };
    }
  | { type: 'UnaryExpression'; operator: string; argument: Expression }
  | { type: 'BinaryExpression'; operator: string; left: Expression; right: Expression }
  | { type: 'CallExpression'; callee: { name: string }; arguments: Expression[] };

export type Binary = Extract<Expression, { type: 'BinaryExpression' }>;

const named = z.object({ name: z.string() });
const operator = z.string();
const tree: z.ZodType<Expression> = z.lazy(() =>
  z.discriminatedUnion('type', [
    z.object({
      type: z.literal('Literal'),
      value: z.union([z.string(), z.number(), z.boolean(), z.null()]),
      raw: z.string(),
    }),
    named.extend({ type: z.literal('Identifier') }),
    z.object({
      type: z.literal('MemberExpression'),
      computed: z.literal(false),
      object: named,
      property: named,
    }),
    z.object({ type: z.literal('UnaryExpression'), operator, argument: tree }),
    z
      .object({ type: z.literal('BinaryExpression'), operator, left: tree, right: tree })
      .transform(loosenNot),
    z.object({ type: z.literal('CallExpression'), callee: named, arguments: z.array(tree) }),
  ]),
);

/** jsep binds `not` tighter than arithmetic and comparisons, and Python looser. */
function loosenNot(node: Binary): Expression {
  const { left } = node;
  const isLogical = ['and', 'or', '&&', '||'].includes(node.operator);
  if (isLogical || left.type !== 'UnaryExpression' || left.operator !== 'not') return node;
  return { ...left, argument: loosenNot({ ...node, left: left.argument }) };
}

/** Reads an expression of a Cubes model. `refuse` is told what is wrong, without any of the text. */
export function parseExpression(written: string, refuse: (problem: string) => never): Expression {
  let parsed: unknown;
  try {
    parsed = jsep(written.replace(/\bcount\s*\(\s*\*\s*\)/gi, 'count()'));
  } catch (error) {
    refuse(`cannot be read ${/at character \d+/.exec(messageOf(error))?.[0] ?? 'as written'}`);
  }
  return tree.safeParse(parsed).data ?? refuse('is not one arithmetic expression');
}

export function operandsOf(node: Expression): readonly Expression[] {
  if (node.type === 'UnaryExpression') return [node.argument];
  if (node.type === 'BinaryExpression') return [node.left, node.right];
  return node.type === 'CallExpression' ? node.arguments : [];
}
