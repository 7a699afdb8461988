// Helpers for waiting, yielding and throttling.

export const pause = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

/**
 * Yields to the event loop, so that pending events run first. Unlike a timer, it is not throttled in a
 * hidden page.
 */
export function yieldToEvents(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/**
 * Wraps a job so that one call runs at a time, with a rest after each. Of the
 * values that arrive meanwhile, only the newest is kept. The job must not throw.
 */
export function newestOnly<T = void>(job: (value: T) => Promise<void>, restMs = 0): (value: T) => void {
  let waiting: { value: T } | undefined;
  let running = false;
  async function drain() {
    running = true;
    while (waiting) {
      const { value } = waiting;
      waiting = undefined;
      await job(value);
      if (restMs > 0) await pause(restMs);
    }
    running = false;
  }
  return (value) => {
    waiting = { value };
    if (!running) void drain();
  };
}

/**
 * Wraps a function so that it runs at most once a period, with the newest arguments. A call that is due runs at
 * once, so a steady stream of calls does not depend on timers, which are throttled in a hidden page.
 */
export function atMostEvery<Args extends unknown[]>(periodMs: number, run: (...args: Args) => void) {
  let [due, timer] = [0, 0];
  const cancel = () => clearTimeout(timer);
  function call(...args: Args) {
    cancel();
    const wait = due - performance.now();
    if (wait > 0) {
      // The stream's next call is given the time to come first.
      timer = window.setTimeout(() => call(...args), wait + periodMs / 2);
      return;
    }
    due = performance.now() + periodMs;
    run(...args);
  }
  return Object.assign(call, { cancel });
}
