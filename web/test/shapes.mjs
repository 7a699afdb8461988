// Scenarios, headings and a car, in a real browser. shapes_test.go starts the
// server and runs this as: node shapes.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { atBothSizes, perform, turned, until, waitsUntilReady } from "./console.mjs";
import { caller } from "./script.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);
const call = caller(link);
const DEGREE = Math.PI / 180;

/** @typedef {import("./console.mjs").Step} Step */

/** @param {number | null | undefined} yaw @param {number} degrees */
const faces = (yaw, degrees) =>
  typeof yaw === "number" && Math.abs(turned(yaw, degrees * DEGREE)) < 3 * DEGREE;

/**
 * Drags a heading's knob until it lies straight up the screen from its place, with a finger on a phone.
 * @param {import("./console.mjs").Console} desk
 * @param {import("playwright-core").Locator} knob
 */
async function dragNorth({ page, isPhone }, knob) {
  const [box, pivot] = [await knob.boundingBox(), await knob.locator("../..").boundingBox()];
  if (!box || !pivot) return false;
  const [from, to] = [
    { x: box.x + box.width / 2, y: box.y + box.height / 2 },
    { x: pivot.x, y: pivot.y - 50 },
  ];
  if (isPhone) {
    const screen = await page.context().newCDPSession(page);
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [from] });
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [to] });
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  } else {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y);
    await page.mouse.up();
  }
}

/**
 * Turns a heading to north by its knob.
 * @param {import("./console.mjs").Console} desk
 * @param {string} of
 * @param {() => Promise<number>} [heading] that the server has, if it is told
 */
function turnNorth(desk, of, heading) {
  const knob = desk.page.getByRole("slider", { name: `Heading of ${of}`, includeHidden: true });
  const shown = async () => Number(await knob.getAttribute("aria-valuenow")) * DEGREE;
  return desk.insist(
    "the knob",
    () => dragNorth(desk, knob),
    async () => faces(await (heading ?? shown)(), 90),
  );
}

/** @type {Step} */
async function choosesAScenario(desk) {
  await desk.pace(1);
  await desk.press("Car scenario", async () => (await call("GET /simulation")).robot === "car");
  await desk.task.getByText("The car must end facing").waitFor();
  await desk.page.locator(".robot polygon").waitFor({ state: "attached" });
  await desk.mode.getByText("Ready", { exact: true }).waitFor();
  await desk.press("0.5×", async () => (await call("GET /simulation")).speed === 0.5);
  await desk.section("Simulator");
  await desk.inspect("simulator");
  await desk.pace();
}

/** @type {Step} */
async function setsAGoalsHeading(desk) {
  const previewed = (/** @type {(goal: Record<string, number>) => boolean} */ is) =>
    desk.page.waitForRequest((r) => r.url().endsWith("/preview") && is(r.postDataJSON()));
  await desk.button("Try the suggested goal").click();
  await desk.page.locator(".marks .reversing").first().waitFor({ state: "attached" });
  await desk.photograph("car-preview");

  await desk.button("Heading").click();
  const typed = previewed(({ yaw, tolerance }) => faces(yaw, 10) && tolerance === 0.2);
  await desk.task.getByLabel("Heading").fill("370");
  await desk.task.getByLabel("Stop within").fill("20");
  await typed;
  await Promise.all([previewed(({ yaw }) => faces(yaw, 90)), turnNorth(desk, "the goal")]);
  await desk.inspect("heading");
  await Promise.all([previewed(({ yaw }) => yaw === undefined), desk.task.getByLabel("Heading").fill("")]);
  await desk.button("Clear").click();
}

/** @type {Step} */
async function savesAWaypointsHeading(desk) {
  const [section, name] = [await desk.section("Waypoints"), desk.isPhone ? "Phone" : "Desk"];
  await section.getByLabel("x in metres").fill("0.6");
  await section.getByLabel("y in metres").fill("0");
  await desk.button("Add").click();
  await turnNorth(desk, "waypoint 1");
  await section.getByLabel("Give or take").fill("10");
  await desk.photograph("waypoint-heading");
  await section.getByLabel("The list's name").fill(name);
  await desk.press("Save", () => section.getByText(name).isVisible());
  const { lists } = await call("GET /waypoint-lists");
  const [saved] = lists.at(-1).points;
  assert.ok(
    faces(saved.yaw, 90) && Math.abs(saved.yaw_tolerance - 10 * DEGREE) < 1e-6,
    JSON.stringify(saved),
  );
}

/** @type {Step} */
async function turnsAPlace(desk) {
  await desk.section("Places");
  await desk.press("Add at the robot", async () => (await call("GET /places")).places.length);
  await desk.button("Set how to arrive at Place 1").click();
  await turnNorth(desk, "Place 1", async () => (await call("GET /places")).places[0].yaw);
  await desk.photograph("place-heading");
}

/** @type {Step} */
async function steersByHand(desk) {
  await desk.press("Drive by hand", () => desk.task.getByText("It steers like a car").isVisible());
  const before = (await desk.state()).truth;
  await desk.pace(1);
  await until("the car has reversed, with its nose swinging right", async () => {
    await desk.takeTheKeys();
    await desk.page.keyboard.down("a");
    await desk.page.keyboard.press("s", { delay: 500 });
    await desk.page.keyboard.up("a");
    return turned(before?.yaw ?? 0, (await desk.state()).truth?.yaw ?? 0) < -0.03;
  });
  await desk.leaveTheKeys();
}

/** @type {Step} */
async function parksAndWatches(desk) {
  await desk.tab("Drive");
  await desk.press("4×", async () => (await call("GET /simulation")).speed === 4);
  await desk.button("Try the suggested goal").click();
  await desk.press("Go", async () => (await desk.state()).goal);
  await desk.travel(({ goal }) => goal?.status === "reached");
  await desk.task.getByText(/The robot is \d+ cm and \d+° from it/).waitFor();
  const { goal, truth } = await desk.state();
  assert.ok(goal?.yaw && truth && Math.abs(turned(goal.yaw, truth.yaw)) < 6 * DEGREE);

  await desk.button("3D").click();
  await desk.button("Chase the robot").click();
  await desk.page.locator(".robot .model").waitFor({ state: "attached" });
  await until("the view is behind the car", async () => {
    const turn = await desk.page.locator(".robot .outline").evaluate((/** @type {SVGGElement} */ outline) => {
      const { a, b } = outline.getCTM() ?? new DOMMatrix();
      return Math.atan2(-b, a);
    });
    return Math.abs(turned(turn, Math.PI / 2)) < 0.2;
  });
  await desk.photograph("chase");
}

/** @type {Step} */
async function reviewsTheManoeuvre({ page }) {
  const { events } = await call("GET /missions/1/timeline");
  const set = events.find((/** @type {{code: string}} */ { code }) => code === "goal_set");
  await page.goto(new URL(`/#/missions/1?at=${set.at + 2}`, link).href);
  for (const mark of [".parked polygon", ".reversing", ".robot polygon"])
    await page.locator(`.past-map ${mark}`).first().waitFor({ state: "attached" });
}

await perform(executablePath, link, [
  waitsUntilReady,
  atBothSizes(async function seesTheScenarios(desk) {
    await desk.button("Stairs scenario").waitFor();
    await desk.inspect("scenarios");
  }),
  choosesAScenario,
  atBothSizes(setsAGoalsHeading),
  atBothSizes(savesAWaypointsHeading),
  turnsAPlace,
  steersByHand,
  parksAndWatches,
  reviewsTheManoeuvre,
]);
