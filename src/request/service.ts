import type { Log } from '../model/log.js';
import type { State } from '../model/state.js';
import type { Provider } from '../providers/provider.js';
import type { Admission } from './admission.js';
import type { Limits } from './limits.js';
import type { Throttle } from './throttle.js';

/** What all requests to one gateway share. */
export interface Service {
  readonly providers: readonly Provider[];
  /** The states that anyone may read. */
  readonly states: readonly State[];
  readonly lang: string;
  readonly previewPassword: string | null;
  readonly tokenSecret: () => Promise<string>;
  readonly limits: Limits;
  readonly throttle: Throttle;
  readonly admission: Admission;
  readonly log: Log;
}

/** Who sent a request, and their defaults. */
export interface Caller {
  readonly state: State;
  /** Language tags, the most wanted first. */
  readonly languages: readonly string[];
  readonly address: string;
  readonly password: string | null;
  readonly token: string | null;
}
