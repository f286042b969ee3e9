import { MemoryError } from "./errors.ts";

/** The limit in bytes where the caller gives none. Asking the machine would need a permission. */
export const DEFAULT_MEMORY = 8e9;

function describeBytes(bytes: number): string {
  return bytes < 1e9 ? `${+(bytes / 1e6).toPrecision(3)} MB` : `${+(bytes / 1e9).toPrecision(3)} GB`;
}

/** To be called before allocating. `remedy` names the option that would make the job fit. */
export function checkMemory(job: string, bytes: number, limit: number, remedy: string): void {
  if (bytes <= limit) return;
  throw new MemoryError(
    `${job} needs about ${describeBytes(bytes)} of memory, and the limit is ${describeBytes(limit)}: ` +
      `${remedy}, or raise maxMemory (--max-memory)`,
  );
}
