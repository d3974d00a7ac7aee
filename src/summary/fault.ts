/** Something wrong at a line of a summary. The message may be served, so it names no closed node. */
export class SummaryFault extends Error {
  readonly line: number;

  constructor(at: { readonly line: number }, message: string) {
    super(message);
    this.line = at.line;
  }
}

/** Reports a fault that does not stop the summary. Checks show these, and serving ignores them. */
export type Warn = (fault: SummaryFault) => void;

/** What `work` gives, or the fault that stopped it. */
export function attempt<T>(work: () => T): T | SummaryFault {
  try {
    return work();
  } catch (error) {
    if (error instanceof SummaryFault) return error;
    throw error;
  }
}
