import type { Backend } from "./_evaluate.ts";
import type { Domain, QueryOf } from "./evaluator.ts";

/** A process or thread that takes one query at a time. */
export interface Member {
  readonly alive: boolean;
  ask(query: QueryOf<Domain>, signal: AbortSignal): Promise<unknown>;
  stop(): Promise<unknown>;
}

/** Starts members as the load needs them, and replaces those that die. The evaluator's limit bounds their number. */
export function pool(start: () => Member, closed?: () => unknown): Backend<Domain> {
  const all = new Set<Member>(), idle: Member[] = [];
  return {
    explains: true,
    async call(query, signal): Promise<unknown> {
      let member = idle.pop();
      for (; member && !member.alive; member = idle.pop()) all.delete(member);
      all.add(member ??= start());
      try {
        return await member.ask(query, signal);
      } finally {
        idle.push(member);
      }
    },
    async close(): Promise<void> {
      await Promise.all([...all].map((member) => member.stop()));
      await closed?.();
    },
  };
}
