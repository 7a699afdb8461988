// The receiver, a site that is placed by hand, and a goal and a geofence in degrees, in a real browser.
// gnss_test.go runs this as: node gnss.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { atBothSizes, perform, waitsUntilReady } from "./console.mjs";
import { caller, commander } from "./script.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);
const [call, order] = [caller(link), commander(link)];

/** @typedef {import("./console.mjs").Step} Step */

/**
 * Types a point of the site in degrees. Its x axis will point east along the equator, where a metre is 9 µ°.
 * @param {number} x
 * @param {number} y
 */
const degrees = (x, y) => `${(y * 9.0437e-6).toFixed(9)}, ${(30 + x * 8.9832e-6).toFixed(9)}`;

/**
 * @param {import("./console.mjs").Console} desk
 * @param {string} form
 * @param {string} text
 */
async function type(desk, form, text) {
  const field = desk.page.getByRole("form", { name: form }).getByRole("textbox");
  await field.fill(text);
  await field.press("Enter");
}

/** @type {Step} */
async function placesTheSite(desk) {
  await order("PUT /places/Gate", { x: 0, y: 0 });
  await order("PUT /places/Well", { x: 20, y: 0 });
  await (await desk.section("On the Earth")).getByText("Drive a few metres").waitFor();
  await desk.button("Place by two points").click();
  await desk.page.getByLabel("First place's latitude").fill(`0°0'0"N 30°0'0"E`);
  await desk.page.getByLabel("Second place's latitude").fill(degrees(20, 0));
  await desk.inspect("known-points");
  await desk.press("Place the site", async () => (await desk.state()).geo);
  const { geo } = await desk.state();
  assert.ok(geo && Math.abs(geo.lon - 30) < 1e-6 && Math.abs(geo.heading_deg - 90) < 2, JSON.stringify(geo));
}

/** @type {Step} */
async function readsThePosition(desk) {
  await (await desk.section("On the Earth"))
    .getByText(/^-?0\.00000\d\d, (30\.00000|29\.99999)\d\d$/)
    .waitFor();
  await desk.inspect("position");
}

/** @type {Step} */
async function fencesAndPreviews(desk) {
  await desk.section("Keep-out zones");
  await desk.page.getByLabel("Make it a geofence").check();
  const corners = [degrees(-0.6, -0.7), degrees(1.6, -0.7), degrees(1.6, 0.7), degrees(-0.6, 0.7)];
  for (const corner of corners) {
    const read = desk.page.waitForResponse("**/coordinates?*");
    await type(desk, "Corner in degrees", corner);
    await (await read).finished();
  }
  await desk.page.locator(".marks .corner").nth(3).waitFor();
  await desk.press("Finish", () => desk.page.getByText("Stay inside, 4 corners").isVisible());
  const [fence] = (await call("GET /zones")).zones;
  assert.ok(fence.inside && fence.degrees.length === 4 && Math.abs(fence.points[1].x - 1.6) < 0.02);
  await desk.photograph("geofence");

  await desk.section("Route");
  await type(desk, "Goal in degrees", "30, 0");
  await desk.page.getByText("latitude and longitude seem to be swapped").waitFor();
  await desk.photograph("swapped");
  desk.errors.length = 0; // the browser logs that refusal
  await type(desk, "Goal in degrees", degrees(0.8, 0.1));
  await desk.task.getByText("Route preview").waitFor();
  const sent = desk.page.waitForRequest((r) => r.method() === "PUT" && r.url().endsWith("/goal"));
  await desk.press("Go", async () => (await desk.state()).goal);
  assert.deepEqual(Object.keys((await sent).postDataJSON()), ["lat", "lon"]);
}

await perform(executablePath, link, [
  waitsUntilReady,
  placesTheSite,
  atBothSizes(readsThePosition),
  fencesAndPreviews,
]);
