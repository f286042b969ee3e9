const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function compare<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Ids in ascending order: as numbers when all are numbers, else as text. Long integers keep all their digits. */
export function sortIds(ids: readonly string[]): string[] {
  if (!ids.every((id) => DECIMAL.test(id))) return [...ids].sort();
  const exactly = (a: string, b: string): number =>
    INTEGER.test(a) && INTEGER.test(b) ? compare(BigInt(a), BigInt(b)) : 0;
  return ids.map((id) => ({ id, value: +id }))
    .sort((a, b) => a.value - b.value || exactly(a.id, b.id) || compare(a.id, b.id))
    .map(({ id }) => id);
}
