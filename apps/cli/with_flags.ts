/** Text in quotes, which is the user's and stays as it is, or an option that a reader's message names. */
const ADVICE = /"(?:[^"\\]|\\.)*"|\bset ([a-z]+)\b( to (?=true|false|"))?|\bwith (ignore)\b/g;

/** Turns a reader's "set header to true" into "use --header true", for each option that is among these flags. */
export function withFlags(message: string, flags: readonly string[]): string {
  return message.replace(ADVICE, (whole, option?: string, value?: string, means?: string) => {
    if (means) return `with --${means}`;
    if (!option || !flags.includes(option)) return whole;
    return value ? `use --${option} ` : `set --${option}`;
  });
}
