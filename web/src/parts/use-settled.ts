import { useEffect, useState } from 'preact/hooks';

const TYPING_MS = 200;

/** A text as it was when the reader last paused in typing it. */
export function useSettled(typed: string): string {
  const [text, setText] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setText(typed), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return text;
}
