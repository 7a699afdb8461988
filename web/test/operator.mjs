// A newcomer's first minutes, in a real browser. browser_test.go starts the
// server and runs this as: node operator.mjs CHROMIUM LINK DOWNLOAD

import assert from "node:assert/strict";
import { atBothSizes, Console, inTurn, PHONE, perform, turned, until, waitsUntilReady } from "./console.mjs";

const [executablePath = "", link = "", download = ""] = process.argv.slice(2);

/** @typedef {import("./console.mjs").Step} Step */

/** @type {Step} */
async function seesTheSimulation(desk) {
  await desk.page.getByText("Simulation", { exact: true }).waitFor();
  await desk.button("Suggested goal").waitFor();
  for (const picture of ["Depth", "Camera"]) {
    await desk.page.getByLabel("Picture", { exact: true }).selectOption(picture);
    const canvas = `canvas[aria-label="${picture} picture"]`;
    await until(`the ${picture} picture arrives`, async () => (await desk.colours(canvas)) > 50);
  }
  await until("the map arrives", async () => (await desk.colours(".terrain")) > 50);
  const sources = desk.page.getByRole("region", { name: "Sources of motion" });
  if (!(await desk.page.evaluate(() => matchMedia("(width < 900px)").matches))) {
    await sources.getByText("Legs OK").waitFor();
    assert.equal(await sources.getByRole("img", { name: "on the ground" }).count(), 6);
  }
  await desk.inspect("welcome");
}

/** The robot stands, and only its sensors' noise goes on. @type {Step} */
async function isNotRedrawnForNoise(desk) {
  await desk.page.locator(".robot").waitFor();
  await until("the page is at rest", async () => {
    const { changes } = await desk.drawings();
    if (changes.length > 0) console.log("changed:", [...new Set(changes)]);
    return changes.length === 0;
  });
}

/** @type {Step} */
async function previewsAClickedGoal(desk) {
  await desk.pick(1, 0);
  await desk.page.locator(".marks .preview").waitFor({ state: "attached" });
  const length = Number.parseFloat(await desk.task.getByRole("definition").first().innerText());
  assert.ok(length > 0.9 && length < 1.5, `a route of ${length} m to a goal 1 m away`);

  const replanned = desk.page.waitForRequest(
    (r) => r.url().endsWith("/preview") && r.postDataJSON().beta === 2,
  );
  const slider = desk.page.getByRole("slider", { name: "β" });
  const isLower = async () => (await slider.getAttribute("aria-valuetext")) === "2";
  await desk.insist("the arrow key", () => slider.press("ArrowLeft"), isLower);
  await replanned;
  const { armed, params } = await desk.state();
  assert.deepEqual({ armed, beta: params.beta }, { armed: false, beta: 3 }, "a preview changed the robot");
}

/** @type {Step} */
async function drivesThere(desk) {
  await desk.press("Go", async () => (await desk.state()).goal);
  await desk.travel(({ goal }) => goal?.status === "reached");
  await desk.task.getByText("Goal reached").waitFor();
  const { goal, truth, params } = await desk.state();
  assert.ok(goal && truth);
  assert.equal(goal.status, "reached");
  assert.equal(params.beta, 2);
  assert.ok(Math.hypot(goal.x - 1, goal.y) < 0.03, `the click set the goal ${goal.x}, ${goal.y}`);
  const miss = Math.hypot(truth.x - goal.x, truth.y - goal.y);
  assert.ok(miss < 0.1, `the robot is truly ${miss} m from the goal`);
  await desk.page.locator(".marks .trail").waitFor({ state: "attached" });
}

/** The gravel is grey, and no other layer is. @type {Step} */
async function seesTheGroundAsTheCameraDid(desk) {
  const greyShare = () =>
    desk.page.locator(".terrain").evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
      const { buffer } = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? {};
      const drawn = new Uint32Array(buffer ?? new ArrayBuffer(0)).filter(Boolean);
      return drawn.filter((pixel) => (pixel & 0xffff) === ((pixel >> 8) & 0xffff)).length / drawn.length;
    });
  assert.ok((await greyShare()) < 0.01);
  await desk.button("Camera").click();
  await until("the ground has the camera's colours", async () => (await greyShare()) > 0.4);
  await desk.photograph("camera-layer");
  await desk.button("Danger").click();
}

/** @type {Step} */
async function turnsByHand(desk) {
  const yaw = async () => (await desk.state()).truth?.yaw ?? Number.NaN;
  const before = await yaw();
  await desk.hurry(
    () =>
      until("the robot has truly turned", async () => {
        await desk.takeTheKeys();
        await desk.page.keyboard.press(desk.isPhone ? "d" : "a", { delay: 500 });
        return turned(before, await yaw()) * (desk.isPhone ? -1 : 1) > 0.1;
      }),
    1,
  );
}

/** @type {Step} */
async function setsOffAndStops(desk) {
  const driving = async () => (await desk.state()).mode === "goal";
  await until("the robot stands", async () => (await desk.state()).mode !== "teleop");
  const { pose } = await desk.state();
  await desk.pick(pose.x + 0.5, pose.y);
  await desk.task.getByText(/Route preview|No route/).waitFor();
  await desk.section("Route");
  await desk.type(2.8, 0.3);
  await desk.press("Go", async () => (await desk.state()).goal?.status === "active");
  await desk.page.locator(".marks .route").waitFor({ state: "attached" });

  await (desk.isPhone ? desk.button(/^Stop/).tap() : desk.page.keyboard.press("Space"));
  await desk.button("Stopped").waitFor();
  assert.ok((await desk.state()).estop);
  await desk.press("Release the stop", async () => !(await desk.state()).estop);
  assert.ok(!(await driving()), "releasing the stop resumed the drive");
  await desk.press("Resume", driving);
  await desk.press("Pause", async () => (await desk.state()).mode === "hold");
}

/** The states that wait for a hung page tell of its own lease, and not of another operator. @param {Console} desk */
async function losesTheLeaseButNotTheTrial(desk) {
  await desk.press("Take control", () => desk.page.getByText("You", { exact: true }).isVisible());
  await desk.page.evaluate(() => {
    for (const end = performance.now() + 2500; performance.now() < end; );
  });
  await desk.page.getByText("Nobody has control.").waitFor();
  assert.ok(await desk.page.locator(".trial").isVisible(), "the sliders were reset");
}

/** @type {Step} */
async function triesAThresholdBeforeApplyingIt(desk) {
  const [slider, trial] = [desk.page.getByRole("slider", { name: "d_max" }), desk.page.locator(".trial")];
  const { d_max } = (await desk.state()).params;
  const lower = desk.isPhone ? 0.8 : 0.9;
  await slider.fill(`${100 * lower}`);
  await trial.getByText(/^[\d.]+ m → [\d.]+ m$/).waitFor();
  await desk.page.locator(".marks .preview").waitFor({ state: "attached" });
  assert.equal((await desk.state()).params.d_max, d_max, "a slider changed the robot");
  await desk.inspect("trial");
  if (!desk.isPhone) await losesTheLeaseButNotTheTrial(desk);
  await desk.press("Apply", async () => (await desk.state()).params.d_max === lower);
  await trial.waitFor({ state: "detached" });
}

/** The ramp is behind the robot by now, and its danger is about 0.3. @type {Step} */
async function learnsWhatWouldOpenARoute(desk) {
  const slider = desk.page.getByRole("slider", { name: "d_max" });
  await desk.type(0.7, 0);
  await slider.fill("10");
  await desk.task.getByText("In the way: ground above d_max").waitFor();
  await desk.page.locator(".marks .wall").waitFor({ state: "attached" });
  await desk.showMap();
  await desk.inspect("no-route");
  await desk.section("Route");
  // The map may still change a little, and the answer with it.
  await desk.press("Show it", () => desk.task.getByText("Route preview").isVisible());
  const opened = Number(await slider.inputValue());
  assert.ok(opened > 10 && opened < 50, `a route opened at ${opened} hundredths`);
  await desk.button("Revert").click();
  await desk.button("Clear").click();
}

/** @type {Step} */
async function worksTheRobot(desk, browser) {
  await desk.task.waitFor();
  await desk.press("Cancel goal", async () => (await desk.state()).goal?.status !== "active");
  const steps = [turnsByHand, setsOffAndStops, triesAThresholdBeforeApplyingIt, learnsWhatWouldOpenARoute];
  await inTurn(steps)(desk, browser);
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
  await desk.page.getByText("Nobody has control.").waitFor(); // the phone's lease has lapsed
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
  waitsUntilReady,
  atBothSizes(seesTheSimulation),
  isNotRedrawnForNoise,
  previewsAClickedGoal,
  drivesThere,
  seesTheGroundAsTheCameraDid,
  atBothSizes(worksTheRobot),
  keepsControlOverAReload,
  handsOverToAPhone,
  downloadsTheMission,
]);
