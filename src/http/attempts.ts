import { required } from '../model/errors.js';
import { Restart } from '../model/restart.js';
import { RequestContext } from '../request/context.js';
import { overLimit } from '../request/limits.js';
import type { Route } from './route.js';

/** Each level of a query may need members that only the level above it can tell. */
const MAX_ATTEMPTS = 24;

/** Runs a route again for as long as it finds that it lacks members, having fetched them. */
export async function withRestarts(
  attempt: () => ReturnType<Route>,
  currentContext: () => RequestContext | undefined,
): Promise<Response | undefined> {
  for (let count = 1; ; count++) {
    try {
      const response = await attempt();
      if (!isToRestart(currentContext())) return response;
    } catch (error) {
      if (!isToRestart(currentContext())) throw error;
    }
    const requestContext = required(currentContext());
    if (count === MAX_ATTEMPTS) {
      const way = 'Nest selections less.';
      throw overLimit('One request may look for members in', MAX_ATTEMPTS, 'rounds', way);
    }
    await requestContext.restarts?.fetchPending((run) => requestContext.statement(run));
    // Fields of the attempt that are still at work must not go on.
    const halted = requestContext.halt(new Restart());
    if (!(halted instanceof Restart)) throw halted;
    requestContext.service.admission.release(requestContext);
  }
}

function isToRestart(requestContext: RequestContext | undefined): boolean {
  return requestContext?.restarts?.isDue === true;
}
