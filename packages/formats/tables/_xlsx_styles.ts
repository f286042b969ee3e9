/** What a cell's number stands for. Dates and durations are stored as numbers of days. */
export type Meaning = "number" | "date" | "duration";

/** The ranges of built-in formats that show dates and times: Western, East Asian twice, and Thai. */
const DATE_FORMATS = [[14, 22], [45, 47], [27, 36], [50, 58], [71, 81]];
/** `[h]:mm:ss`, and the same in Thai. */
const DURATION_FORMATS = [46, 79];
const MAX_CODE = 255;
const DAY = 864e5;
/** The day numbers of 1 January 1970 in the two date systems. */
const UNIX_EPOCH = { from1900: 25_569, from1904: 24_107 };
/** The 1900 system counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;

export function builtInMeaning(id: number): Meaning {
  if (DURATION_FORMATS.includes(id)) return "duration";
  return DATE_FORMATS.some(([first, last]) => id >= first && id <= last) ? "date" : "number";
}

export function meaningOf(formatCode: string): Meaning {
  const unquoted = formatCode.slice(0, MAX_CODE).replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return "duration";
  const code = unquoted.replace(/\[[^\]]*\]|general|g\/\S+|standard/gi, "");
  // A month, a second, an era or a weekday may stand alone, but beside digits these letters are units or an exponent.
  return /[dhy]|mm/i.test(code) || (/[mse]|aaa/i.test(code) && !/[0#?]/.test(code)) ? "date" : "number";
}

export function dateText(days: number, date1904: boolean): string {
  if (days >= 0 && days < 1 && !date1904) {
    return new Date(Math.round(days * DAY)).toJSON().replace(/.*T|(\.000)?Z/g, "");
  }
  const early = days >= 1 && days < FALSE_LEAP_DAY;
  const epoch = date1904 ? UNIX_EPOCH.from1904 : UNIX_EPOCH.from1900 - Number(early);
  return new Date(Math.round((days - epoch) * DAY)).toJSON()?.replace(/(T00:00:00)?\.000Z$/, "") ?? "#NUM!";
}
