// Sensor faults and the Calibration screen, live and in a review. server/internal/api/faults_test.go
// runs this as: node calibration.mjs CHROMIUM LINK BACKSTAGE

import assert from "node:assert/strict";
import { atBothSizes, perform, until } from "./console.mjs";
import { caller } from "./script.mjs";

const [executablePath = "", link = "", backstage = ""] = process.argv.slice(2);

/** @typedef {import("./console.mjs").Step} Step */

/** Gives the stereo camera a fault, or with "" takes it away. @param {string} fault */
const stage = (fault) => fetch(backstage, { method: "POST", body: fault });

/** @type {Step} */
async function cannotMissAFault(desk) {
  const { page } = desk;
  const [alert, sources] = [page.getByRole("alert"), page.getByRole("region", { name: "Sources of motion" })];
  const card = (/** @type {string} */ name) => page.getByRole("region", { name, exact: true });
  await desk.task.waitFor();
  if (desk.isPhone) await desk.tab("Set up");
  await sources.getByText("Stereo OK").waitFor();
  await page.getByRole("link", { name: "Calibration", exact: true }).waitFor();

  for (const [fault = "", word] of [
    ["doubted", "in doubt"],
    ["turned", "dropped"],
  ]) {
    await stage(fault);
    await alert.getByText(`Stereo is ${word}.`).waitFor();
    await sources.getByText(`Stereo ${word}`).waitFor();
    assert.equal(await page.getByText("Stereo OK").count(), 0);
    assert.equal(await alert.getByRole("button").count(), 0, "the warning can be dismissed");
  }
  await sources.getByText("LIDAR 2 OK").waitFor();
  await card("Preflight").getByText("/front_camera/left/image_rect is left out").waitFor();
  await desk.showMap();
  await desk.inspect("fault");

  await alert.getByRole("link", { name: "Details" }).click();
  await card("Stereo").getByText("rpy_deg: [0, 35, 0]").waitFor();
  await card("Stereo")
    .getByRole("row", { name: /^Pitch 25\.00° 35\.00°/ })
    .waitFor();
  await card("LIDAR").getByRole("row", { name: "Time offset 0.0 ms −12.0 ms ± 1.0" }).waitFor();
  await card("LIDAR 2").getByRole("row", { name: "Yaw −171.89° unknown" }).waitFor();
  await card("Wheels").getByRole("row", { name: "Scale 1.000 1.030 ± 0.002" }).waitFor();
  await desk.inspect("calibration");

  await stage("");
  await alert.first().waitFor({ state: "detached" });
  await page.getByRole("link", { name: "Map", exact: true }).click();
}

/** @type {Step} */
async function recordsAFault(desk) {
  const call = caller(decodeURIComponent(link));
  const { lease } = await call("POST /control", { force: true });
  await until("it is armed", async () => (await call("POST /arm", {}, lease)).armed);
  for (const fault of ["turned", ""]) {
    await stage(fault);
    await until("the fault has changed", async () => (await desk.state()).faults.length === (fault ? 1 : 0));
  }
  await call("POST /disarm");
}

/** @type {Step} */
async function reviewsIt(desk) {
  const { page } = desk;
  await page.goto(new URL("/#/missions/1", link).href);
  await desk.button("Events").click();
  await desk.button(/Sensor fault: \/front_camera\/left\/image_rect is left out/).waitFor();
  await desk.button(/\(turned\) has ended/).waitFor();
  await desk.button("Sensors").click();
  await page.getByRole("row", { name: "Pitch 25.00° 26.20° ± 0.17" }).waitFor();
  await desk.inspect("review-calibration");
}

await perform(executablePath, link, [atBothSizes(cannotMissAFault), recordsAFault, atBothSizes(reviewsIt)]);
