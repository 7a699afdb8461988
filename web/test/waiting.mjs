// Waiting for conditions, and stalling a browser as a busy machine does.

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";

/** Every wait is for a condition. This only ends a run that has gone wrong. */
export const PATIENCE_MS = Number(process.env.CAIRN_TEST_PATIENCE ?? 180) * 1000;

/** Longer than a lease lasts. */
const STALL_MS = 2500;

/**
 * Returns the first answer that is not falsy.
 * @template T
 * @param {string} what
 * @param {() => Promise<T>} happened
 */
export async function until(what, happened) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await pause(100)) {
    const answer = await happened();
    if (answer) return answer;
    assert.ok(Date.now() < deadline, `gave up waiting until ${what}`);
  }
}

/**
 * Freezes a browser's pages at random moments, for as long as it is open.
 * @param {import("playwright-core").Browser} browser
 * @param {number} seconds between two stalls, on average
 */
export async function keepStalling(browser, seconds) {
  const session = await browser.newBrowserCDPSession();
  for (;;) {
    await pause(2000 * seconds * Math.random(), null, { ref: false });
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const signal = (/** @type {NodeJS.Signals} */ name) => {
      for (const { id } of processInfo.filter(({ type }) => type === "renderer")) {
        try {
          process.kill(id, name);
        } catch {
          // Its page has closed.
        }
      }
    };
    signal("SIGSTOP");
    await pause(STALL_MS);
    signal("SIGCONT");
  }
}
