/** A number as people write it, such as `$1,200`, `15%`, `1 250,5`, `12 kg` or `(30)`. */
export interface Amount {
  /** Its sign and digits. What its points and commas mean is still open. */
  readonly digits: string;
  /** Its currency and unit, or "". */
  readonly unit: string;
  /** False for a word that may be no unit at all, as in `12 north`. */
  readonly known: boolean;
}

const CODES = "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|KRW|HKD|SGD|TRY";
const CURRENCY = String.raw`(?:[A-Z]{1,2}\$|\p{Sc}|${CODES}|kr\.?|Fr\.|Rs\.?|zł|Kč|Ft|円|元)`;
const MEASURES = [
  "[kcmµμn]?m|[kmµμ]?g|[mcdµμ]?l|[md]L|[mµμn]?s|[kMG]?Wh|[kMGm]W|[kMG]?Hz|[kKMGT]i?B|[kMG]bps|[kM]J|k?cal|[hkM]?Pa",
  "mi|ft|in|yd|lbs?|oz|gal|ha|t|h|hrs?|mins?|secs?|yrs?|mph|kph|mpg|rpm|bpm|hp|cc|px|psi|bar|ppm|dB|mAh|mmHg|m?mol",
  "(?:second|minute|hour|day|week|month|year|mile|acre)s?|sq ?ft|pcs|°[CF]?|[%‰℃]|k|K|M|bn",
].join("|");
const MEASURE = `(?:${MEASURES})[²³23]?`;
const UNIT = new RegExp(`^(?:${CURRENCY}|${MEASURE})(?:/\\p{L}+[²³23]?)?$`, "u");
/** These are units only when a space comes first, since `12A` is a seat. */
const SPACED_UNIT = /^[LWVANJCF]$/;
const MONEY = new RegExp(`^${CURRENCY}$`, "u");
const DIGITS = String.raw`\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*(?:[eE][+-]?\d+)?|[.,]\d+`;
const AFTER = String.raw`[\p{L}\p{Sc}%‰°℃][\p{L}\p{Sc}/²³.]*[23]?|sq ft`;
const AMOUNT = new RegExp(`^([+-]?)(?:(${CURRENCY})\\s*([+-]?))?(${DIGITS})(-?)(?:(\\s*)(${AFTER}))?$`, "u");
/** Accountants put a loss in brackets, with the currency inside them or outside. */
const BRACKETED = /^([^\d()]*)\(([^()]+)\)([^\d()]*)$/;
/** They also write a dash for no money, and for no cents. */
const NO_MONEY = new RegExp(`^(?:(${CURRENCY})\\s*-|-\\s+(${CURRENCY}))$`, "u");
const NO_CENTS = /(?<=\d)[.,]--?(?=\s|$)/;
const MARKED = /^(\d*[.,]?\d+(e[+-]?\d+)?|[1-9]\d{0,2}((,\d\d)*(,\d{3})+(\.\d+)?|(\.\d{3})+(,\d+)?))$/i;
const FULL_WIDTH = /[\uff01-\uffe6]/g;
const LONGEST = 48;

export function isUnit(text: string): boolean {
  return UNIT.test(text) || SPACED_UNIT.test(text);
}

export function isMoney(unit: string): boolean {
  return MONEY.test(unit);
}

export function amountOf(cell: string): Amount | undefined {
  if (cell.length > LONGEST || !/[-–\d０-９]/.test(cell)) return undefined;
  const dashed = cell.replace(FULL_WIDTH, (character) => character.normalize("NFKC")).replace(/[−–]/g, "-").replace(
    NO_CENTS,
    "",
  );
  const nothing = NO_MONEY.exec(dashed);
  if (nothing) return { digits: "0", unit: nothing[1] ?? nothing[2], known: true };
  const bracketed = BRACKETED.exec(dashed);
  const match = AMOUNT.exec(bracketed ? `-${bracketed[1]}${bracketed[2].trim()}${bracketed[3]}` : dashed);
  if (!match) return undefined;
  const [, first, currency = "", second = "", grouped, last, space, after = ""] = match;
  const sign = first + second + last;
  const digits = grouped.replace(/[\s'’]/g, "");
  if (sign.length > 1 || !MARKED.test(digits) || (digits !== grouped && digits[0] === "0")) return undefined;
  // A decade is no number of seconds.
  if (/^(1[89]|20)\d0s$/.test(cell)) return undefined;
  const known = !after || (space ? isUnit(after) : UNIT.test(after) || (!!currency && after === "B"));
  if (!known && !(space && /^\p{Ll}{2}/u.test(after))) return undefined;
  return { digits: sign + digits, unit: currency + after, known };
}

/** What `day` and `days` have in common. */
export function singular(unit: string): string {
  return unit.replace(/(?<=[a-z]{2})s$/, "");
}
