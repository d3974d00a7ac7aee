export const TIME_ZONE_EXAMPLE = 'a time zone such as "Europe/Helsinki" or "UTC"';

/**
 * Whether a name is one of the IANA database's. An offset such as `+02:00` is not taken, since
 * PostgreSQL would read it as two hours west of Greenwich.
 */
export function isTimeZone(name: string): boolean {
  try {
    return /^[a-z]/i.test(name) && !!new Intl.DateTimeFormat('en', { timeZone: name });
  } catch {
    return false;
  }
}
