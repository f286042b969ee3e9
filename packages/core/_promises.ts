/** Settles as `work` does, or rejects with the signal's reason as soon as that aborts. The work itself goes on. */
export function unlessAborted<T>(work: T, signal: AbortSignal): Promise<Awaited<T>> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(work).then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

export function isPromise<T>(answer: T | PromiseLike<T>): answer is PromiseLike<T> {
  return typeof answer === "object" && typeof (answer as PromiseLike<T> | null)?.then === "function";
}

/** Applies `use` to an objective's answer, at once if that came at once. */
export function whenAnswered<A, B>(answer: A | PromiseLike<A>, use: (answer: A) => B): B | PromiseLike<B> {
  return isPromise(answer) ? answer.then(use) : use(answer);
}
