import { required } from '../model/errors.js';
import { Restart } from '../model/restart.js';
import type { RequestContext } from '../request/context.js';
import { overLimit } from '../request/limits.js';
import type { Route } from './route.js';

/** Each level of a query may need members that only the level above it can tell. */
const MAX_ATTEMPTS = 24;

/** Of members and groups. Each is within the limits by itself, but aliases may ask for many. */
const MAX_HELD_BYTES = 400_000_000;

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
    await requestContext.restarts?.fetchPending(
      (run) => requestContext.statement(run),
      (bytes) => hold(requestContext, bytes),
    );
    // Fields of the attempt that are still at work must not go on.
    const halted = requestContext.halt(new Restart());
    if (!(halted instanceof Restart)) throw halted;
    requestContext.service.admission.release(requestContext);
  }
}

function isToRestart(requestContext: RequestContext | undefined): boolean {
  return requestContext?.restarts?.isDue === true;
}

async function hold(requestContext: RequestContext, bytes: number): Promise<void> {
  if ((requestContext.used.heldBytes += bytes) > MAX_HELD_BYTES) {
    const what = 'The members and groups of one request may take';
    throw requestContext.halt(overLimit(what, MAX_HELD_BYTES, 'bytes', 'Ask for fewer at a time.'));
  }
  await requestContext.admitted();
}
