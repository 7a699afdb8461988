// How the console treats a real robot. server/internal/api/console_test.go runs
// this as: node safety.mjs CHROMIUM SERVER BACKSTAGE TOKEN VIEW_TOKEN
// The server's clock moves only when this script says so.

import assert from "node:assert/strict";
import { Console, PHONE, perform, until } from "./console.mjs";
import { radio } from "./radio.mjs";

const [executablePath = "", server = "", backstage = "", token = "", viewToken = ""] = process.argv.slice(2);
const wifi = await radio(server);
const link = (/** @type {string} */ key) => `${wifi.origin}/link/${encodeURIComponent(key)}`;
const MARKUP = "<img src=x onerror=alert(1)>";

/** @typedef {import("./console.mjs").Step} Step */

/** Changes the scene, and returns the clock and the robot's last command. */
const stage = async (scene = {}) =>
  (await fetch(backstage, { method: "POST", body: JSON.stringify(scene) })).json();

/** Asks the server, past the radio. @param {string} method @param {string} path @param {object} [body] */
async function ask(method, path, body, lease = "") {
  const headers = { Authorization: `Bearer ${token}`, "Cairn-Lease": lease };
  return (await fetch(`${server}/api/v1${path}`, { method, headers, body: JSON.stringify(body) })).json();
}

/** @returns {Promise<import("../src/link/protocol").State>} */
const state = () => ask("GET", "/state");
const untilMode = (/** @type {string} */ mode) =>
  until(`the mode is ${mode}`, async () => (await state()).mode === mode);

async function assertStill() {
  const { forward, turn } = await stage();
  assert.deepEqual([forward, turn], [0, 0]);
}

/** The newest stamp that the server has accepted from the page, by the type of message. */
const accepted = new Map();

/** @param {import("playwright-core").WebSocket} socket */
function overhear(socket) {
  const said = new Map();
  socket.on("framesent", ({ payload }) => {
    const message = JSON.parse(String(payload));
    said.set(message.id, message);
  });
  socket.on("framereceived", ({ payload }) => {
    const { type, id, to, status } = typeof payload === "string" ? JSON.parse(payload) : {};
    if (type === "answer" && status === 200) accepted.set(to, said.get(id)?.stamp);
  });
}

/** Lets seconds pass, no faster than the page's heartbeats echo them. @param {number} seconds */
async function pass(seconds) {
  for (let step = 0; step < 4 * seconds; step++) {
    const { stamp } = await stage({ passMs: 250 });
    await until(`a heartbeat echoes ${stamp}`, async () => accepted.get("heartbeat") === stamp);
  }
}

/** Holds W down while time passes. A page that stalls lets go of the key, so it is pressed anew. @param {Console} desk */
async function driveForward(desk) {
  const down = desk.button("W Forward").and(desk.page.locator('[aria-pressed="true"]'));
  const echoed = async (/** @type {number} */ stamp) =>
    ["heartbeat", "teleop"].every((type) => accepted.get(type) === stamp) &&
    (await state()).mode === "teleop";
  for (const passMs of [0, 250, 250, 250]) {
    const { stamp } = await stage({ passMs });
    await until(`the key's command echoes ${stamp}`, async () => {
      if (await down.isHidden()) await desk.page.keyboard.up("w").then(() => desk.page.keyboard.down("w"));
      return passMs === 0 ? (await state()).mode === "teleop" : echoed(stamp);
    });
  }
}

/** @type {Step} */
async function readsThePreflight(desk) {
  desk.page.on("websocket", overhear);
  await desk.page.reload();
  const checks = [
    { name: "bridge", status: "ok", message: "it answers in 4ms" },
    { name: "depth", status: "warn", message: "it comes at 4 Hz; send smaller images" },
    { name: "imu", status: "fail", message: `nothing comes on ${MARKUP}; start its driver` },
  ];
  await stage({ checks, scan: "garbled" });
  const rows = desk.page.getByRole("region", { name: "Preflight" }).getByRole("listitem");
  await rows.first().getByText(`${MARKUP}; start its driver`).waitFor();
  assert.deepEqual(await rows.locator("strong").allInnerTexts(), ["imu", "depth", "bridge"]);
  await desk.page.getByRole("alert").getByText("A reading from LIDAR cannot be used").waitFor();
  assert.ok(await desk.button("Arm the robot").isDisabled());
  await desk.photograph("preflight");
  await stage({ checks: checks.slice(0, 2), scan: "sound", passMs: 10_000 });
  await desk.page.getByRole("alert").first().waitFor({ state: "detached" });
}

/** @type {Step} */
async function armsInAStepOfItsOwn(desk) {
  await desk.page.getByLabel("x in metres").fill("0.5");
  await desk.page.getByLabel("y in metres").fill("0");
  await desk.page.keyboard.press("Enter");
  await desk.task.getByText("Route preview").waitFor();
  assert.equal(await desk.button("Go").count(), 0);
  await desk.button("Arm the robot").dblclick();
  await desk.button("Go").waitFor();
  const { armed, goal } = await state();
  assert.deepEqual({ armed, goal }, { armed: true, goal: null });
  await desk.button("Go").click();
  await untilMode("goal");
  await pass(3);
  assert.equal((await state()).mode, "goal");
}

/** @type {Step} */
async function holdsWhileHidden(desk) {
  // A browser without a screen never hides a page, so the page is only told so.
  const hide = (/** @type {boolean} */ value) =>
    desk.page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
    }, value);
  await hide(true);
  await desk.task.getByText("The operator's page is hidden.").waitFor();
  await assertStill();
  await desk.button("Resume").click();
  await desk.page
    .getByRole("alert")
    .getByText(/cannot resume.*hidden/)
    .waitFor();
  await hide(false);
  await pass(0.5);
  assert.equal((await state()).mode, "hold");
  await desk.photograph("hold");
  await desk.button("Resume").click();
  await desk.button("Pause").click();
  await desk.task.getByText("An operator paused it.").waitFor();
  await desk.button("Resume").click();
  await untilMode("goal");
}

/** @type {Step} */
async function stopsWhateverHasFocus(desk) {
  for (const focus of [
    desk.button("Cancel goal"),
    desk.page.getByLabel("x in metres"),
    desk.page.getByRole("slider", { name: "β" }),
    desk.page.locator("summary"),
    desk.page.locator(".ground"),
  ]) {
    await focus.press("Space");
    await desk.button("Stopped").waitFor();
    await assertStill();
    await desk.button("Release the stop").press("Space"); // which must not press it
    await desk.button("Stopped").waitFor();
    assert.ok((await state()).estop);
    await desk.press("Release the stop", () =>
      desk.task.getByText("The emergency stop was pressed.").isVisible(),
    );
    assert.equal((await state()).goal?.status, "active");
  }
  await desk.button("Cancel goal").click();
}

/** @type {Step} */
async function drivesOnlyWhileAKeyIsDown(desk) {
  const { keyboard, mouse } = desk.page;
  await desk.button("Drive by hand").click();
  await desk.button("Ignore the map").click();
  const browser = await desk.page.context().newCDPSession(desk.page);
  const emulateFocus = (/** @type {boolean} */ enabled) =>
    browser.send("Emulation.setFocusEmulationEnabled", { enabled });
  const { windowId } = await browser.send("Browser.getWindowForTarget");
  const setWindow = (/** @type {"minimized" | "normal"} */ windowState) =>
    browser.send("Browser.setWindowBounds", { windowId, bounds: { windowState } });

  for (const end of [
    () => keyboard.up("w"),
    () => desk.page.getByLabel("x in metres").focus(),
    () => keyboard.press("Meta"),
    async () => {
      await emulateFocus(true);
      await emulateFocus(false);
      await setWindow("minimized");
      await untilMode("idle");
      await setWindow("normal");
      await emulateFocus(true);
      await keyboard.down("w"); // it repeats
    },
  ]) {
    await desk.page.locator(".ground").focus();
    await driveForward(desk);
    assert.ok((await stage()).forward > 0);
    await end();
    await pass(0.25);
    await untilMode("idle");
    await assertStill();
    await keyboard.up("w");
  }

  async function holdLeft() {
    await mouse.up();
    await desk.button("A Left").hover();
    await mouse.down();
  }
  await desk.insist("the left key", holdLeft, async () => (await stage()).turn > 0);
  await desk.photograph("teleop");
  await mouse.move(0, 0);
  await mouse.up();
  await untilMode("idle");
}

/** @type {Step} */
async function losesTheLink(desk) {
  await driveForward(desk);
  wifi.stall();
  await stage({ passMs: 500 });
  await untilMode("hold");
  await assertStill();
  await desk.page.keyboard.press("Space");
  await desk.button(/not confirmed/).waitFor();
  await desk.page.getByText("Stop is not confirmed.").waitFor();
  await desk.photograph("unconfirmed");
  assert.ok(!(await state()).estop);
  await stage({ passMs: 1500 });
  wifi.recover();
  await desk.button("Stopped").waitFor();
  await desk.page.getByText("You no longer have control").waitFor();
  await desk.page.keyboard.up("w");
  await desk.press("Release the stop", () => desk.task.getByText("commands stopped coming").isVisible());
  await desk.button("Resume").click(); // which takes up no old command
  await untilMode("idle");
  await assertStill();
}

/** @type {Step} */
async function isTakenOverAndTakesBack(desk) {
  await desk.button("Plan it again").click();
  await desk.button("Go").click();
  await untilMode("goal");
  await ask("POST", "/control", { force: true, name: MARKUP });
  await stage({ passMs: 250 });
  await desk.page.getByText(`${MARKUP} at 127.0.0.1 has control`).waitFor();
  await desk.task.getByText("Another operator took control.").waitFor();
  assert.ok(await desk.button("Resume").isDisabled());
  await desk.photograph("takeover");
  await desk.button("Take over").click();
  await desk.page.getByText("You", { exact: true }).waitFor();
  assert.equal((await state()).mode, "hold");
  await desk.button("Resume").click();
  await untilMode("goal");
}

/** @type {Step} */
async function isWatchedAndStoppedByAViewer(desk, browser) {
  const phone = await Console.open(browser, link(viewToken), PHONE);
  await phone.page.getByText("You can watch, download missions and press Stop.").waitFor();
  await phone.page.locator(".ground").tap({ position: { x: 180, y: 150 } });
  await phone.photograph("viewer");
  await phone.button(/^Stop/).tap();
  await desk.button("Stopped").waitFor();
  await phone.task.getByText("Emergency stop").waitFor();
  assert.deepEqual(await phone.page.locator(".panel .button, .panel input:enabled").allInnerTexts(), []);
  desk.errors.push(...phone.errors);
}

/** @type {Step} */
async function readsWhyItWaits(desk) {
  await desk.press("Release the stop", async () => !(await state()).estop);
  await desk.button("End mission").click();
  await desk.task.getByText("Not armed").waitFor();
  await desk.page.getByText("Nobody", { exact: true }).waitFor();
  const { lease } = await ask("POST", "/control", { force: true });
  await ask("PUT", "/goal", { x: 0.5, y: 0 }, lease);
  await desk.mode.getByText("Waiting", { exact: true }).waitFor();
  await desk.task.getByText("The robot is disarmed, and sets off if it is armed now.").waitFor();
}

await perform(executablePath, link(token), [
  readsThePreflight,
  armsInAStepOfItsOwn,
  holdsWhileHidden,
  stopsWhateverHasFocus,
  drivesOnlyWhileAKeyIsDown,
  losesTheLink,
  isTakenOverAndTakesBack,
  isWatchedAndStoppedByAViewer,
  readsWhyItWaits,
]);
