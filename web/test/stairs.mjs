// Switching to a robot that climbs, a climb and a descent, in a real browser.
// stairs_test.go runs this as: node stairs.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { atBothSizes, perform, until, waitsUntilReady } from "./console.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);

/** @typedef {import("./console.mjs").Step} Step */

/** @type {Step} */
async function aHexapodCannotClimb(desk) {
  await desk.task.getByText("This robot does not climb stairs.").waitFor();
  assert.ok(await desk.button("Stairs").isDisabled());
}

/** @type {Step} */
async function switchTheScene(desk, browser) {
  const section = await desk.section("Simulator");
  await section.getByLabel("Robot").selectOption("tracked");
  await section.getByLabel("World").selectOption("stairs");
  await desk.inspect("simulator");
  await desk.press("Start afresh", () => section.getByText("tracked in stairs", { exact: true }).isVisible());
  await waitsUntilReady(desk, browser);
}

/** @type {Step} */
async function lookAtTheFlight(desk) {
  await desk.button("Stairs").click();
  await desk.task.getByText("Climb these stairs?").waitFor();
  await desk.task.getByText("Rise").waitFor();
  const edges = desk.task.getByRole("img", { name: "edges" });
  assert.equal(
    await edges.evaluate((/** @type {HTMLImageElement} */ img) => img.decode().then(() => img.naturalWidth)),
    640,
  );
  await desk.inspect("stairs-look");
  await desk.button("Cancel").click();
  assert.equal((await desk.state()).stairs, null, "looking started a climb");
}

/** @type {Step} */
async function climbAndAbort(desk) {
  await desk.button("Stairs").click();
  await desk.press("Climb", async () => (await desk.state()).stairs !== null);
  await desk.travel(({ truth }) => (truth?.z ?? 0) > 0.25);
  await desk.photograph("stairs-climbing");
  await desk.press("Abort", async () => (await desk.state()).mode === "idle");
  await desk.task.getByRole("heading", { name: "Climb stopped" }).waitFor();
  assert.match(await desk.task.innerText(), /Pitch\s+[123]\d°/);
  await desk.inspect("stairs-stopped");
}

/** @type {Step} */
async function reverseDown(desk) {
  await desk.press("Reverse down", async () => (await desk.state()).stairs?.stage === "reversing");
  await until("it backs down", async () =>
    (await desk.task.innerText()).match(/Reversing down|Climb stopped/),
  );
  await desk.press("Abort", async () => (await desk.state()).mode === "idle");
}

/** @type {Step} */
async function startUpstairs(desk, browser) {
  const section = await desk.section("Simulator");
  await section.getByLabel("World").selectOption("upstairs");
  await desk.press("Start afresh", () =>
    section.getByText("tracked in upstairs", { exact: true }).isVisible(),
  );
  await waitsUntilReady(desk, browser);
}

/** @type {Step} */
async function descendAndAbort(desk) {
  await desk.button("Stairs").click();
  await desk.task.getByText("Descend these stairs?").waitFor();
  await desk.inspect("stairs-down");
  await desk.press("Descend", async () => (await desk.state()).stairs !== null);
  await desk.travel(({ stairs }) => stairs?.phase === "approach");
  await desk.press("Abort", async () => (await desk.state()).mode === "idle");
  const [flight] = (await desk.state()).flights ?? [];
  assert.equal(flight?.entry?.direction, "down");
  await desk.inspect("stairs-found");
  await desk.button("Stairs down").click();
  await desk.task.getByRole("button", { name: "Go" }).waitFor();
}

await perform(executablePath, link, [
  aHexapodCannotClimb,
  switchTheScene,
  atBothSizes(lookAtTheFlight),
  climbAndAbort,
  reverseDown,
  startUpstairs,
  descendAndAbort,
]);
