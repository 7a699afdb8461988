// Teaching a routine, running it after a restart and reading its report, in a real browser.
// routines_test.go runs this as: node routines.mjs CHROMIUM LINK teaches|runs [DOWNLOAD]

import assert from "node:assert/strict";
import { atBothSizes, perform, until } from "./console.mjs";
import { caller } from "./script.mjs";

const [executablePath = "", link = "", part = "", download = ""] = process.argv.slice(2);
const call = caller(link);
const DIAMETER = 0.8;

/** @typedef {import("./console.mjs").Step} Step */
/** @typedef {import("./console.mjs").Console} Console */

/** @param {Console} desk */
const nameAt = (desk) => (desk.isPhone ? "Phone round" : "Desk 1/2 <b>?&");

/**
 * Takes control, which the last page's lease may still have.
 * @param {Console} desk
 */
async function opensRoutines(desk) {
  await desk.task.waitFor();
  await until("nobody has control", async () => !(await desk.state()).controlled);
  return desk.section("Routines");
}

/** @type {Step} */
async function teachesThreeStops(desk) {
  await desk.mode.getByText(/^(Ready|Armed|Goal reached)$/).waitFor();
  await opensRoutines(desk);
  await desk.page.getByLabel("The new routine's name").fill(nameAt(desk));
  await desk.press("Teach by driving", async () => (await desk.state()).teaching);
  for (const [n, name] of ["Pump <b>", "Valve", ""].entries()) {
    const { pose } = await desk.state();
    const x = pose.x + (desk.isPhone ? -0.9 : 0.9);
    await desk.pick(x, 0, DIAMETER);
    await desk.press("Go", async () => Math.abs(((await desk.state()).goal?.x ?? 9) - x) < 0.2);
    await desk.press("Resume", async () => (await desk.state()).goal?.status === "reached");
    await desk.page.getByLabel("The stop's name").fill(name && desk.isPhone ? `${name} 2` : name);
    await desk.press("Add a stop here", async () => (await desk.state()).teaching?.stops[n]?.photo);
  }
  await desk.inspect("teaching");
  await desk.press("Save the routine", () => desk.page.getByText(/from here, about/).isVisible());
}

/** @type {Step} */
async function editsIt(desk) {
  const saved = () => call(`GET /routines/${encodeURIComponent(nameAt(desk))}`);
  const last = async () => (await saved()).steps.at(-1);
  /** @param {string | RegExp} label @param {string} option @param {() => Promise<unknown>} worked */
  const select = (label, option, worked) =>
    desk.insist(option, () => desk.page.getByLabel(label).selectOption(option), worked);
  await select("Add a step", "Wait", async () => (await last()).wait);
  await desk.button("Wait 5 s").click();
  const wait = desk.page.getByRole("spinbutton", { name: "Wait" });
  await desk.insist(
    "the shorter wait",
    () => wait.fill("1").then(() => wait.blur()),
    async () => (await last()).wait === 1,
  );
  await select("When a step fails", "Go home the way it came", async () => (await saved()).retrace);
  await select("Run by itself", "At set times", async () => (await saved()).schedule);
  await desk.press("sun", async () => (await saved()).schedule.days?.length === 6);

  const { pose } = await desk.state();
  async function addAStop() {
    await desk.section("Routines");
    await desk.page.getByLabel(/^Add after step/).selectOption("A new stop, on the map");
    await desk.pick(pose.x, 0.5, DIAMETER);
    await desk.pick(pose.x + 0.6, 0.5, DIAMETER);
  }
  await desk.insist("the new stop", addAStop, async () => (await last()).goto);
  const stop = (await saved()).steps.at(-1).goto;
  const { y, yaw } = (await call("GET /places")).places.find(
    (/** @type {{name: string}} */ p) => p.name === stop,
  );
  assert.ok(Math.abs(y - 0.5) < 0.15 && Math.abs(yaw) < 0.2, `the stop is at y ${y}, facing ${yaw}`);
  await desk.section("Routines");
  await desk.button("All routines").scrollIntoViewIfNeeded();
  await desk.inspect("routine");
}

/** @type {Step} */
async function teachesAndEdits(desk, browser) {
  await teachesThreeStops(desk, browser);
  await editsIt(desk, browser);
}

/** @type {Step} */
async function runsAndReadsTheReport(desk) {
  await until("the robot is localized", async () => (await desk.state()).site?.status === "localized");
  await opensRoutines(desk);
  await desk.tab("Drive");
  await desk.button(nameAt(desk)).click();
  await desk.page.getByLabel(/^Unattended/).check();
  await desk.press("Run", async () => (await desk.state()).routine?.name === nameAt(desk));
  await desk.button("Cancel routine").waitFor();
  await desk.photograph(`running-${desk.isPhone ? "phone" : "desktop"}`);
  const { steps = 0, unattended } = (await desk.state()).routine ?? {};
  assert.ok(unattended);
  for (let step = 0; step < steps; step++) {
    await desk.press("Resume", async () => {
      const { routine } = await desk.state();
      return routine?.over || (routine?.step ?? 0) > step;
    });
  }
  await desk.task.getByText("Routine done").waitFor();
  await desk.page.getByRole("link", { name: "Open the report" }).click();
  const results = desk.page.getByRole("list", { name: "Steps" }).getByText("Done", { exact: true });
  await until("every step is done", async () => (await results.count()) === steps);
  const pair = desk.page.getByRole("region", { name: /^Pump <b>/ });
  await until("a photo is beside its reference", () =>
    pair
      .locator("img")
      .evaluateAll(
        (/** @type {HTMLImageElement[]} */ all) => all.filter((img) => img.naturalWidth > 0).length === 2,
      ),
  );
  await desk.inspect("report");
  const [file] = await Promise.all([
    desk.page.waitForEvent("download"),
    desk.page.getByRole("link", { name: "Download" }).click(),
  ]);
  await file.saveAs(download);

  await pair.getByRole("link", { name: "History" }).click();
  await desk.page.getByRole("slider").fill("30");
  await desk.inspect("history");
  await desk.page.getByRole("link", { name: "All runs" }).click();
  await desk.page.getByRole("link", { name: "Report", exact: true }).waitFor();
  await desk.photograph(`runs-${desk.isPhone ? "phone" : "desktop"}`);
}

await perform(executablePath, link, [
  atBothSizes(part === "teaches" ? teachesAndEdits : runsAndReadsTheReport),
]);
