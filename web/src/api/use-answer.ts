import { useEffect, useMemo, useState } from 'preact/hooks';

export interface Answer<T> {
  /** While a new answer loads, the one before it. */
  readonly data: T | undefined;
  readonly error: Error | undefined;
  readonly isLoading: boolean;
  readonly retry: () => void;
}

/** Runs `load` whenever one of `inputs` changes. An answer that comes too late is dropped. */
export function useAnswer<T>(load: () => Promise<T>, inputs: readonly unknown[]): Answer<T> {
  const [attempt, setAttempt] = useState(0);
  const request = useMemo(() => ({ load }), [...inputs, attempt]);
  const [last, setLast] = useState<{ request: unknown; data?: T; error?: Error }>();

  useEffect(() => {
    let isWanted = true;
    request.load().then(
      (data) => isWanted && setLast({ request, data }),
      (error: unknown) =>
        isWanted &&
        setLast({ request, error: error instanceof Error ? error : new Error(String(error)) }),
    );
    return () => {
      isWanted = false;
    };
  }, [request]);

  const isLoading = last?.request !== request;
  return {
    data: last?.data,
    error: isLoading ? undefined : last.error,
    isLoading,
    retry: () => setAttempt(attempt + 1),
  };
}
