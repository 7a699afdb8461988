// Measures what a slow device and a slow link show as live.
// pace_linux_test.go runs this as: node slow.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { perform } from "./console.mjs";
import { radio } from "./radio.mjs";
import { caller } from "./script.mjs";

const [executablePath = "", direct = ""] = process.argv.slice(2);
const [wifi, call] = [await radio(direct), caller(direct)];
const WATCH_MS = 10_000;
const MOST_MS = 2000;

/** @typedef {import("./console.mjs").Console} Console */

/**
 * Returns what the top bar said of control in each frame that was live, and when that left the screen: at the next
 * frame, or when the veil fell over a page that had hung.
 * @param {Console} desk
 * @param {() => Promise<unknown>} meanwhile is repeated
 */
async function liveFrames({ page }, meanwhile) {
  const frames = page.evaluate(async (ms) => {
    const shown = [];
    for (const end = Date.now() + ms; Date.now() < end; ) {
      const control = document.querySelector(".top-bar dd")?.textContent ?? "";
      const veil = document.querySelector(".veil")?.getAnimations()[0];
      const veiledAt = Number(veil?.startTime) + Number(veil?.effect?.getTiming().delay);
      await new Promise(requestAnimationFrame);
      const until = Date.now() - Math.max(0, performance.now() - veiledAt);
      if (veil) shown.push({ control, until });
    }
    return shown;
  }, WATCH_MS);
  for (const end = Date.now() + WATCH_MS; Date.now() < end; await pause(50)) await meanwhile();
  return frames;
}

/** The server tells the time through the name of the operator who has control. @param {Console} desk */
async function oldestLiveState(desk) {
  const stamp = () => call("POST /control", { force: true, name: `${Date.now()}` });
  const ages = (await liveFrames(desk, stamp))
    .map(({ control, until }) => until - Number(control))
    .filter(Boolean);
  console.log(`${ages.length} live frames`);
  return Math.max(0, ...ages);
}

/**
 * How long the page went on showing "You" after the server had last agreed.
 * @param {Console} desk
 * @param {(slow: boolean) => Promise<unknown>} setSlow
 */
async function longestFalseControl(desk, setSlow) {
  await setSlow(false);
  await desk.takeTheKeys();
  await setSlow(true);
  let [agreed, lost] = [Date.now(), false];
  const takenAt = Date.now() + WATCH_MS / 2;
  const frames = await liveFrames(desk, async () => {
    if (Date.now() > takenAt && !lost) await call("POST /control", { force: true, name: "Rival" });
    const { controlled, controller } = await call("GET /state");
    lost ||= !controlled || controller?.name === "Rival";
    if (!lost) agreed = Date.now();
  });
  return Math.max(0, ...frames.filter(({ control }) => control === "You").map(({ until }) => until - agreed));
}

/** @param {Console} desk @param {string} name @param {(slow: boolean) => Promise<unknown>} setSlow */
async function measure(desk, name, setSlow) {
  await setSlow(true);
  const [age, control] = [await oldestLiveState(desk), await longestFalseControl(desk, setSlow)];
  await setSlow(false);
  console.log(
    `${name}: oldest live state ${age.toFixed(0)} ms, lost control shown for ${control.toFixed(0)} ms`,
  );
  assert.ok(age <= MOST_MS && control <= MOST_MS);
}

await perform(executablePath, direct.replace(new URL(direct).origin, wifi.origin), [
  async function isSlowed(desk) {
    await desk.mode.getByText("Ready", { exact: true }).waitFor();
    const browser = await desk.page.context().newCDPSession(desk.page);
    await measure(desk, "throttled 20 times", (slow) =>
      browser.send("Emulation.setCPUThrottlingRate", { rate: slow ? 20 : 1 }),
    );
    await measure(desk, "a round trip of 1.2 s", async (slow) => wifi.delay(slow ? 600 : 0));
  },
]);
