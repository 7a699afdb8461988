// A newcomer's first minutes, in a real browser. browser_test.go starts the
// server and runs this as: node operator.mjs CHROMIUM LINK DOWNLOAD

import assert from "node:assert/strict";
import { atBothSizes, Console, PHONE, perform, until } from "./console.mjs";

const [executablePath = "", link = "", download = ""] = process.argv.slice(2);
const HEXAPOD_DIAMETER = 0.4;

/** @typedef {import("./console.mjs").Step} Step */

/** @type {Step} */
async function seesTheSimulation(desk) {
  await desk.page.getByText("Simulation", { exact: true }).waitFor();
  await desk.button("Suggested goal").waitFor();
  for (const picture of ["Camera", "Depth"]) {
    const canvas = `.inset:has-text("${picture}") canvas`;
    await until(`the ${picture} picture arrives`, async () => (await desk.colours(canvas)) > 50);
  }
  await until("the map arrives", async () => (await desk.colours(".ground")) > 50);
  await desk.mode.getByText("Ready", { exact: true }).waitFor();
  await desk.inspect("welcome");
}

/** @type {Step} */
async function previewsAClickedGoal(desk) {
  const { x, y } = await desk.aheadOfRobot(1 / HEXAPOD_DIAMETER);
  await desk.page.mouse.click(x, y);
  await desk.page.locator(".marks .preview").waitFor({ state: "attached" });
  const length = Number.parseFloat(await desk.task.getByRole("definition").first().innerText());
  assert.ok(length > 0.9 && length < 1.5, `a route of ${length} m to a goal 1 m away`);

  const replanned = desk.page.waitForRequest(
    (r) => r.url().endsWith("/preview") && r.postDataJSON().beta === 2,
  );
  await desk.page.getByRole("slider", { name: "β" }).press("ArrowLeft");
  await replanned;
  const { armed, params } = await desk.state();
  assert.deepEqual({ armed, beta: params.beta }, { armed: false, beta: 3 }, "a preview changed the robot");
}

/** @type {Step} */
async function drivesThere(desk) {
  await desk.press("Go", async () => (await desk.state()).goal);
  await desk.press("Resume", () => desk.task.getByText("Goal reached").isVisible());
  const { goal, truth, params } = await desk.state();
  assert.ok(goal && truth);
  assert.equal(goal.status, "reached");
  assert.equal(params.beta, 2);
  assert.ok(Math.hypot(goal.x - 1, goal.y) < 0.03, `the click set the goal ${goal.x}, ${goal.y}`);
  const miss = Math.hypot(truth.x - goal.x, truth.y - goal.y);
  assert.ok(miss < 0.1, `the robot is truly ${miss} m from the goal`);
  await desk.page.locator(".marks .trail").waitFor({ state: "attached" });
}

/** @type {Step} */
async function turnsByHand(desk) {
  const yaw = async () => (await desk.state()).truth?.yaw ?? Number.NaN;
  const before = await yaw();
  await until("the robot has truly turned left", async () => {
    await desk.press("Drive by hand", () => desk.button("Done").isVisible());
    await desk.page.keyboard.press("a", { delay: 700 });
    return (await yaw()) > before + 0.1;
  });
}

/** @type {Step} */
async function stopsAndCarriesOn(desk) {
  const driving = async () => (await desk.state()).mode === "goal";
  await desk.page.getByLabel("x in metres").fill("2.8");
  await desk.page.getByLabel("y in metres").fill("0.3");
  await desk.page.keyboard.press("Enter");
  await desk.press("Go", async () => (await desk.state()).goal?.x === 2.8);
  await desk.page.locator(".marks .route").waitFor({ state: "attached" });

  await desk.page.keyboard.press("Space");
  await desk.button("Stopped").waitFor();
  assert.ok((await desk.state()).estop);

  await desk.press("Release the stop", async () => !(await desk.state()).estop);
  assert.ok(!(await driving()), "releasing the stop resumed the drive");
  await desk.press("Resume", driving);

  await until("d_max reaches the robot", async () => {
    await desk.page.getByRole("slider", { name: "d_max" }).fill("90");
    return (await desk.state()).params.d_max === 0.9;
  });
}

/** @type {Step} */
async function keepsControlOverAReload(desk) {
  const inControl = () => desk.page.getByText("You", { exact: true }).isVisible();
  // A stall just before the reload loses the lease by rights, so that try does not count.
  await until("control outlasts a reload", async () => {
    await desk.press("Resume", inControl);
    await desk.page.reload();
    await desk.task.waitFor();
    return (await desk.state()).controlled && inControl();
  });
}

/** @type {Step} */
async function handsOverToAPhone(desk, browser) {
  const phone = await Console.open(browser, new URL("/", link).href, PHONE);
  await phone.page.getByText("You are not signed in").waitFor();
  await phone.page.goto(link);
  await phone.mode.getByText(/Driving|Holding|Waiting|Goal reached/).waitFor();
  await phone.assertStopInView();
  await phone.button(/^Stop/).tap();
  await desk.button("Stopped").waitFor();

  await phone.press("Take over", () => phone.button("Release the stop").isEnabled());
  await phone.press("Release the stop", async () => !(await desk.state()).estop);
  await desk.page.getByText("You no longer have control").waitFor();
  await phone.press("Cancel goal", async () =>
    /cancelled|reached/.test(`${(await desk.state()).goal?.status}`),
  );
  desk.errors.push(...phone.errors.filter((error) => !error.includes("status of 401")));
  await phone.page.close();
}

/** @type {Step} */
async function downloadsTheMission(desk) {
  const row = desk.page.getByRole("listitem").filter({ hasText: `Mission ${(await desk.state()).mission}` });
  const open = (/** @type {string} */ name) => desk.page.getByRole("link", { name, exact: true }).click();
  await open("Missions");
  await row.getByText("Running").waitFor();
  await desk.assertStopInView();
  await open("Map");
  await desk.press("End mission", async () => !(await desk.state()).armed);
  await open("Missions");
  await row.getByText("Running").waitFor({ state: "detached" });
  const [zip] = await Promise.all([
    desk.page.waitForEvent("download"),
    row.getByRole("link", { name: "Download" }).click(),
  ]);
  await zip.saveAs(download);
}

await perform(executablePath, link, [
  atBothSizes(seesTheSimulation),
  previewsAClickedGoal,
  drivesThere,
  turnsByHand,
  stopsAndCarriesOn,
  keepsControlOverAReload,
  handsOverToAPhone,
  downloadsTheMission,
]);
