// Measures the console's answer to a click, and its stream, on the demo's drive.
// pace_linux_test.go runs this as: node link.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { perform } from "./console.mjs";
import { radio } from "./radio.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);
const wifi = await radio(link);
const CLICKS = 20;
const WATCH_S = 15;

/** @typedef {import("./console.mjs").Step} Step */

/** @type {string[]} */
const misses = [];

/** @param {string} what @param {number} figure @param {number} most */
function report(what, figure, most) {
  console.log(`${what}: ${figure.toFixed(1)}`);
  if (!(figure <= most)) misses.push(`${what} is over ${most}`);
}

/** From the click's own time to the end of the first frame with the route. @type {Step} */
async function clicksGoals(desk) {
  await desk.mode.getByText("Ready", { exact: true }).waitFor();
  const times = await desk.page.evaluateHandle(() => {
    const all = /** @type {number[]} */ ([]);
    let clicked = 0;
    addEventListener("pointerup", ({ timeStamp }) => {
      clicked = timeStamp;
    });
    new MutationObserver(() => {
      if (!clicked || !document.querySelector(".marks .preview")) return;
      const since = clicked;
      clicked = 0;
      requestAnimationFrame(() => setTimeout(() => all.push(performance.now() - since)));
    }).observe(document.body, { childList: true, subtree: true });
    return all;
  });
  for (let n = 0; n < CLICKS; n++) {
    await desk.pick(2.8, -0.7 + 0.08 * n);
    await desk.page.locator(".marks .preview").waitFor({ state: "attached" });
    await pause(300);
    await desk.button("Clear").click();
  }
  const sorted = (await times.jsonValue()).sort((a, b) => a - b);
  assert.equal(sorted.length, CLICKS);
  report("click to route, median, ms", sorted[CLICKS / 2] ?? Number.NaN, 150);
  report("click to route, slowest, ms", sorted.at(-1) ?? Number.NaN, 150);
}

/** @type {Step} */
async function drivesWithoutVideo(desk) {
  await desk.page.getByLabel("Picture", { exact: true }).selectOption("No video");
  await desk.button("Suggested goal").click();
  await desk.press("Go", async () => (await desk.state()).goal);
  const before = wifi.received();
  await pause(1000 * WATCH_S);
  report("stream without video, kB/s", (wifi.received() - before) / 1000 / WATCH_S, 50);
}

/** A state's age is how much later it comes than the quickest did on the free link. @type {Step} */
async function drivesOnASlowLink(desk) {
  let [quickest, oldest, newest] = [Number.POSITIVE_INFINITY, 0, 0];
  const frames = { states: 0, tiles: 0, pictures: 0 };
  desk.page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => {
      if (typeof payload !== "string") return void frames[payload[0] === 1 ? "tiles" : "pictures"]++;
      const { type, stamp } = JSON.parse(payload);
      if (type !== "state") return;
      frames.states++;
      quickest = Math.min(quickest, performance.now() - stamp);
      oldest = Math.max(oldest, performance.now() - newest - quickest);
      newest = stamp;
    }),
  );
  await desk.page.reload(); // which brings the video back
  await pause(2000);
  await desk.press("Resume", async () => (await desk.state()).mode === "goal");
  wifi.limit(256_000);
  oldest = 0;
  await pause(5000);
  report("oldest state as the link falls to 256 kbit/s, ms", oldest, 2000);
  oldest = 0;
  Object.assign(frames, { states: 0, tiles: 0, pictures: 0 });
  await pause(1000 * WATCH_S);
  report("oldest state after that, ms", oldest, 500);
  for (const [name, count] of Object.entries(frames)) {
    console.log(`${name} a second: ${(count / WATCH_S).toFixed(1)}`);
    assert.ok(count > 0, `no ${name} came`);
  }
  await desk.photograph("slow-link");
  assert.equal((await desk.state()).mode, "goal", "the robot did not drive on");
}

await perform(executablePath, link.replace(new URL(link).origin, wifi.origin), [
  clicksGoals,
  drivesWithoutVideo,
  drivesOnASlowLink,
]);
assert.deepEqual(misses, []);
