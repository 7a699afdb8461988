// Compares the robot's clock with the wall's while a browser watches the demo's
// drive. pace_linux_test.go runs this as: node pace.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { perform } from "./console.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);

/** @type {import("./console.mjs").Step} */
async function watchesTheSuggestedDrive(desk) {
  await desk.mode.getByText("Ready", { exact: true }).waitFor();
  await desk.button("Suggested goal").click();
  await desk.press("Go", async () => (await desk.state()).goal);
  const [before, began] = [await desk.state(), performance.now()];
  await desk.task.getByText("Goal reached").waitFor();
  const [after, ended] = [await desk.state(), performance.now()];
  await desk.photograph("arrived");

  const seconds = (ended - began) / 1000;
  const pace = (after.time - before.time) / seconds;
  console.log(`${pace.toFixed(3)} of real time over ${seconds.toFixed(0)} s`);
  assert.ok(pace > 0.99, "the simulation fell behind");
}

await perform(executablePath, link, [watchesTheSuggestedDrive]);
