/** As in `Sunday, 06-Nov-94 08:49:37 GMT`. */
const RFC_850 = /^\w+, (\d\d)-(\w{3})-(\d\d) (.*)$/;
/** As in `Sun Nov  6 08:49:37 1994`, which names no zone but is in GMT. */
const ASCTIME = /^\w{3} \w{3} +\d\d? \d\d:\d\d:\d\d \d{4}$/;
/** A two-digit year is the latest that is at most this many years ahead. */
const YEARS_AHEAD = 50;

/** The milliseconds of a date in any of HTTP's three forms, or NaN. */
function parseHttpDate(text: string, now: number): number {
  if (ASCTIME.test(text)) return Date.parse(`${text} GMT`);
  const parts = RFC_850.exec(text);
  if (!parts) return Date.parse(text);
  const [, day, month, shortYear, time] = parts;
  const latest = new Date(now).getUTCFullYear() + YEARS_AHEAD;
  return Date.parse(`${day} ${month} ${latest - (latest - Number(shortYear)) % 100} ${time}`);
}

/** How long a response asks us to wait. A date is read against the server's clock, where it gives that. */
export function retryAfterSeconds(headers: Headers, now: number = Date.now()): number {
  const after = headers.get("retry-after") ?? "";
  if (/^[-+]?[\d.]+$/.test(after)) return Math.max(0, Number(after)) || 0;
  const serverNow = parseHttpDate(headers.get("date") ?? "", now) || now;
  return Math.max(0, (parseHttpDate(after, now) - serverNow) / 1000) || 0;
}
