/** A number to a few digits. Whole ones are left whole. */
export function short(value: number, digits: number = 7): string {
  return `${Number.isInteger(value) ? value : +value.toPrecision(digits)}`;
}
