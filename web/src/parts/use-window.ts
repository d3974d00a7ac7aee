import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** Items from `start` up to, but without, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The range moves in steps of this many rem, so that most frames of a scroll draw nothing new. */
const STEP = 16;

/** Which of `count` items, each `size` rem long, are in or near a scrolling element's view. */
export function useWindow(
  scroller: RefObject<HTMLElement>,
  direction: 'down' | 'across',
  count: number,
  size: number,
  /** How many rem of headers come before the first item, and stay over the others. */
  lead = 0,
): Range {
  const [first, setFirst] = useState(0);
  const [steps, setSteps] = useState(1);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const step = STEP * remInPixels();
    const update = (): void => {
      const isDown = direction === 'down';
      setFirst(Math.floor((isDown ? element.scrollTop : element.scrollLeft) / step));
      setSteps(Math.ceil((isDown ? innerHeight : innerWidth) / step));
    };
    update();
    element.addEventListener('scroll', update, { passive: true });
    addEventListener('resize', update);
    return () => {
      element.removeEventListener('scroll', update);
      removeEventListener('resize', update);
    };
  }, [direction]);

  const indexAt = (rem: number): number => Math.max(0, Math.min(count, Math.floor(rem / size)));
  return {
    start: indexAt((first - 1) * STEP - lead),
    end: indexAt((first + steps + 2) * STEP + size),
  };
}

export function remInPixels(): number {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

export function indexesIn({ start, end }: Range): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}
