import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { nameOf, type Language } from '../../model/language.js';
import { byCalendar, sortOf } from '../../model/order.js';

type Compare = (a: Node, b: Node) => number;

/**
 * Makes one order of the orders that several cubes give to a node's children. Their `sort` numbers
 * need not be on one scale, so those count only where codes and names do not explain the orders.
 */
export function interleaver(language: Language): (lists: readonly (readonly Node[])[]) => Node[] {
  const collator = new Intl.Collator([language.asked, 'en'], { numeric: true });
  const byCode: Compare = (a, b) => collator.compare(a.code ?? '', b.code ?? '');
  const byName: Compare = (a, b) => collator.compare(nameOf(a, language), nameOf(b, language));
  const bySort: Compare = (a, b) =>
    (sortOf(a, language) ?? Infinity) - (sortOf(b, language) ?? Infinity) || byName(a, b);

  return (lists) => {
    const all = [...new Set(lists.flat())];
    const whole = lists.find((list) => list.length === all.length);
    if (whole) return [...whole];
    const telling = lists.filter((list) => list.length > 1);
    const orders = [
      ...(all.some(({ period }) => period) ? [byCalendar] : []),
      ...(all.every(({ code }) => code !== null) ? [byCode] : []),
      byName,
    ];
    for (const order of orders) {
      const rises = (list: readonly Node[]): boolean => isSorted(list, order);
      const falls = (list: readonly Node[]): boolean => rises(list.toReversed());
      if (!telling.every((list) => rises(list) || falls(list))) continue;
      all.sort(order);
      return telling.length > 0 && telling.every(falls) ? all.reverse() : all;
    }
    return weave(lists, bySort);
  };
}

function isSorted(list: readonly Node[], order: Compare): boolean {
  return list.every((node, at) => at === 0 || order(required(list[at - 1]), node) < 0);
}

/** Keeps the order of each list. Where they contradict each other, the first one has its way. */
function weave(lists: readonly (readonly Node[])[], order: Compare): Node[] {
  const stacks = lists.map((list) => ({ holds: new Set(list), rest: list.toReversed() }));
  const woven = new Set<Node>();
  const isNext = (node: Node): boolean =>
    stacks.every(({ holds, rest }) => !holds.has(node) || rest.at(-1) === node);
  for (;;) {
    const heads = stacks.flatMap(({ rest }) => rest.at(-1) ?? []);
    const next = heads.filter(isNext).sort(order)[0] ?? heads[0];
    if (!next) return [...woven];
    woven.add(next);
    for (const { rest } of stacks)
      while (rest.length > 0 && woven.has(required(rest.at(-1)))) rest.pop();
  }
}
