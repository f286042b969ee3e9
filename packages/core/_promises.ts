/** Settles as `work` does, or rejects with the signal's reason as soon as that aborts. The work itself goes on. */
export function unlessAborted<T>(work: T, signal: AbortSignal): Promise<Awaited<T>> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(work).then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Applies `use` to an objective's answer, at once if that came at once. */
export function whenAnswered(
  answer: number | PromiseLike<number>,
  use: (value: number) => number,
): number | PromiseLike<number> {
  return typeof answer === "object" && answer?.then ? answer.then(use) : use(answer as number);
}
