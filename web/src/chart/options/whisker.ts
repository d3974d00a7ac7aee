import type { Figure } from '../../table/table.js';

interface Polyline {
  readonly type: 'polyline';
  readonly shape: { points: number[][] };
  readonly style: { stroke: string | undefined; fill: 'none'; lineWidth: number };
}

/** The error bar of a figure that has both limits. `point` places a value, and some pixels aside. */
export function whisker(
  { lower, upper }: Figure,
  point: (value: number, aside: number) => number[],
  cap: number,
  colour: string | undefined,
): Polyline[] {
  const [low, high] = [lower?.value, upper?.value];
  if (low == null || high == null) return [];
  const points = [
    ...[-cap, cap, 0].map((aside) => point(low, aside)),
    ...[0, -cap, cap].map((aside) => point(high, aside)),
  ];
  const style = { stroke: colour, fill: 'none', lineWidth: 1.25 } as const;
  return [{ type: 'polyline', shape: { points }, style }];
}
