// The floor switch and a goal on another level, in a real browser.
// floors_test.go runs this as: node floors.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { atBothSizes, perform } from "./console.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);

/** @typedef {import("./console.mjs").Step} Step */

/** @type {Step} */
async function climbsTheFirstFlight(desk) {
  await desk.button("Try the suggested goal").click();
  await desk.press("Go", async () => (await desk.state()).goal);
  await desk.travel((now) => now.goal?.status === "reached");
  assert.ok(await desk.page.getByRole("group", { name: "Level on the map" }).isHidden());
  await desk.button("Stairs").click();
  await desk.press("Climb", async () => (await desk.state()).stairs !== null);
  await desk.travel((now) => now.level === 1);
}

/** @param {import("./console.mjs").Console} desk */
async function pickDownstairs(desk) {
  await desk.showMap();
  await desk.button("Level 0").click();
  await desk.page.getByText("Level 0, as remembered").waitFor();
  await desk.page.locator(".marks").getByText("Up to 1").waitFor();
  const { links } = await desk.state();
  assert.deepEqual([links.length, links[0]?.lower, links[0]?.upper], [1, 0, 1]);
  const home = await desk.page.locator(".marks .place.home path").boundingBox();
  await desk.page.mouse.click((home?.x ?? 0) + 8, (home?.y ?? 0) + 8);
  await desk.task.getByRole("button", { name: "Down 14 steps to level 0" }).waitFor();
}

/** @type {Step} */
async function previewsAGoalDownstairs(desk) {
  await pickDownstairs(desk);
  await desk.inspect("floors-below");
  await desk.button("Level 1, where the robot is").click();
  await desk.page.locator(".marks").getByText("Down to 0").waitFor();
  assert.equal(
    await desk.page.locator(".marks .pin.draft").count(),
    0,
    "the goal is drawn on the wrong floor",
  );
  await desk.inspect("floors-above");
}

/** @type {Step} */
async function setsOff(desk) {
  await pickDownstairs(desk);
  await desk.press("Go by stairs", async () => (await desk.state()).legs.length === 1);
  const { goal, level } = await desk.state();
  assert.deepEqual([goal?.level, goal?.status, level], [0, "active", 1]);
}

await perform(executablePath, link, [climbsTheFirstFlight, atBothSizes(previewsAGoalDownstairs), setsOff]);
