// Looking at a point and following a person, in a real browser.
// follow_test.go runs this as: node follow.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { atBothSizes, perform, until, waitsUntilReady } from "./console.mjs";
import { commander } from "./script.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);

/** @typedef {import("./console.mjs").Step} Step */

/**
 * Presses a button and clicks a place in the camera's picture, which is centred in its frame, until that has worked.
 * @param {import("./console.mjs").Console} desk
 * @param {string} button
 * @param {number} u
 * @param {number} v
 * @param {() => Promise<unknown>} worked
 */
function pick(desk, button, u, v, worked) {
  const frame = desk.page.getByRole("button", { name: "Pick a place in the picture" });
  async function click() {
    await desk.press(button, () => frame.isVisible());
    const box = await frame.boundingBox();
    if (!box) return false;
    const width = Math.min(box.width, (box.height * 4) / 3);
    const position = { x: box.width / 2 + (u - 0.5) * width, y: box.height / 2 + (v - 0.5) * 0.75 * width };
    await frame.click({ position });
  }
  return desk.insist("the pick", click, worked);
}

/** @type {Step} */
async function lookAtAPoint(desk) {
  await desk.press("Look at", () => desk.task.getByText("Where to look?").isVisible());
  await desk.page.locator(".big-picture .sights").waitFor();
  await desk.inspect("aiming");
  await pick(desk, "Look at", 0.2, 0.5, async () => (await desk.state()).look_at);
  await desk.travel(({ head }) => (head?.pan ?? 0) > 0.4);
  await desk.photograph(desk.isPhone ? "looking-phone" : "looking");
  await desk.press("Look ahead", async () => !(await desk.state()).look_at);
  await desk.travel(({ head }) => Math.abs(head?.pan ?? 1) < 0.01);
}

/** @type {Step} */
async function followThePerson(desk) {
  await desk.press("Follow", () => desk.task.getByText("Whom to follow?").isVisible());
  await until("the robot has followed", async () => {
    await pick(desk, "Follow", 0.51, 0.27, async () => (await desk.state()).follow);
    await desk.travel(({ truth, follow }) => (truth?.x ?? 0) > 2.5 || follow?.phase === "lost");
    if ((await desk.state()).follow?.phase === "tracking") return true;
    // The person has walked out of sight while the robot held, so the scene begins again.
    await commander(link)("PUT /simulation");
    await desk.travel(({ ready }) => ready);
  });
  assert.match((await desk.page.locator(".target-box text").textContent()) ?? "", /^\d\.\d\d m$/);
  await desk.page.locator(".marks .target-trail").waitFor({ state: "attached" });
  assert.ok(await desk.button("Suggested goal").isHidden());
  await desk.photograph("following");
  await desk.press("Stop following", async () => (await desk.state()).follow === null);
}

/** @type {Step} */
async function theMissionHasTheTrail(desk) {
  const { mission } = await desk.state();
  await desk.press("End mission", async () => !(await desk.state()).armed);
  const answer = await desk.page.request.get(
    new URL(`/api/v1/missions/${mission}/timeline`, desk.page.url()).href,
  );
  /** @type {import("../src/link/protocol").Timeline} */
  const { target } = await answer.json();
  assert.ok(Math.abs((target[0]?.[1] ?? 0) - 2.9) < 0.3 && (target.at(-1)?.[1] ?? 0) > 4, `${target}`);
  await desk.page.goto(new URL(`/#/missions/${mission}`, desk.page.url()).href);
  await desk.page.getByRole("slider").first().press("End");
  await desk.page.locator(".past-map .target-trail").waitFor({ state: "attached" });
  await desk.photograph("followed");
}

await perform(executablePath, link, [
  waitsUntilReady,
  atBothSizes(lookAtAPoint),
  followThePerson,
  theMissionHasTheTrail,
]);
