// Finds the mission of outing.mjs, reviews, labels, downloads and deletes it. review_test.go starts
// the server and runs this as: node review.mjs CHROMIUM LINK DOWNLOADS

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { atBothSizes, inTurn, perform, until } from "./console.mjs";
import { caller } from "./script.mjs";

const [executablePath = "", link = "", downloads = ""] = process.argv.slice(2);
const call = caller(link);
const outing = (await call("GET /missions?q=First+steps")).missions[0].id;

/** @typedef {import("./console.mjs").Step} Step */

/** @type {Step} */
async function findsTheMission(desk) {
  const { page } = desk;
  const rows = page.getByRole("list", { name: "Missions" }).getByRole("listitem");
  const search = page.getByRole("searchbox");
  await page.getByRole("link", { name: "Missions", exact: true }).click();
  await desk.button("Older").click();
  await rows.filter({ hasText: "First steps" }).getByText("Goal reached").waitFor();
  await desk.button("Newer").click();
  await until("the page is full", async () => (await rows.count()) === 10);
  await search.fill("quarry");
  await page.getByText("No mission matches").waitFor();
  await search.fill("");
  await search.pressSequentially("mission 1");
  await until("three are found", async () => (await rows.count()) === 3);
  assert.ok(!(await desk.state()).estop, "a space in the search stopped the robot");
  const thumbnail = rows.last().locator("img");
  await until("its thumbnail shows", () =>
    thumbnail.evaluate((/** @type {HTMLImageElement} */ i) => i.naturalWidth),
  );
  await desk.inspect("missions");
  await page.getByRole("link", { name: "First steps" }).press("Enter");
  await page.waitForURL(new RegExp(`#/missions/${outing}$`));
}

/** @type {Step} */
async function reviewsIt(desk) {
  const { page } = desk;
  const slider = page.getByRole("slider", { name: "Time" });
  const at = async () => Number(await slider.inputValue());
  const opened = () => page.locator('.past-caption[aria-busy="false"]').waitFor({ state: "attached" });
  const camera = page.getByRole("img", { name: "Camera" });
  /** @type {import("../src/link/protocol").Timeline} */
  const { events, trail } = await call(`GET /missions/${outing}/timeline`);

  await page.getByText("Map 2 of 2").waitFor();
  const lastFrame = await camera.getAttribute("src");

  // The middle of a plot is the middle of the walk.
  await page.getByRole("figure", { name: "Odometry" }).locator(".paper").click();
  await page.getByText("Map 1 of 2").waitFor();
  await opened();
  const middle = await at();
  assert.ok(Math.abs(middle / (trail.at(-1)?.[0] ?? 0) - 0.5) < 0.05, `a click went to ${middle} s`);
  const { speed, path } = await call(`GET /missions/${outing}/moment?at=${middle}`);
  await page
    .getByRole("figure", { name: "Speed" })
    .locator("figcaption")
    .getByText(speed.toFixed(2))
    .waitFor();
  assert.equal(await page.locator(".marks .route").count(), Math.min(1, path.length));
  assert.equal(await desk.button("Photo 1").count(), 0, "a photo shows before it was taken");
  assert.equal(await page.locator(".marks .zone").count(), 0, "a zone shows before it was drawn");
  await until("the camera goes back", async () => (await camera.getAttribute("src")) !== lastFrame);
  await until("the map shows", async () => (await desk.colours(".terrain")) > 50);
  await page.locator(".review").evaluate((main) => main.scrollTo(0, 0));
  await desk.inspect("review");

  await page.waitForURL(new RegExp(`missions/${outing}\\?at=${middle}$`));
  await page.reload();
  assert.equal(await at(), middle, "the address lost its moment");
  await slider.press("ArrowLeft");
  assert.ok(Math.abs((await at()) - (middle - 1)) < 0.002);

  await desk.button("Events").press("Enter");
  await desk.button(/^\S+ Photo/).press("Enter");
  assert.equal(await at(), events.find(({ kind }) => kind === "photo")?.at);
  await page.locator(".marks .pin.reached").waitFor({ state: "attached" });
  await page.locator(".marks .zone").waitFor();
  await desk.button("Photo 1").press("Enter");
  await desk.button("Close the photo").press("Enter");
  await desk.inspect("review-events");

  await slider.press("Home");
  await page.getByRole("combobox", { name: "Speed" }).selectOption("8");
  await page.getByText("Map 1 of 2").waitFor();
  await desk.button("Play").press("Enter");
  await until(
    "it has played to the end",
    async () => (await at()) > middle && desk.button("Play").isVisible(),
  );
  await page.getByText("Map 2 of 2").waitFor();
}

/** @type {Step} */
async function downloadsIt(desk) {
  await desk.button("Download").click();
  for (const [name, start] of Object.entries({
    Zip: /^PK/,
    MCAP: /^.MCAP0/,
    CSV: /^time,x,y/,
    TUM: /^(# .*\n)?[\d.]+ /,
  })) {
    const coming = desk.page.waitForEvent("download");
    await desk.page.getByRole("link", { name: new RegExp(`^${name}`) }).press("Enter");
    const download = await coming;
    const file = `${downloads}/${desk.isPhone ? "phone" : "desktop"}/${download.suggestedFilename()}`;
    await download.saveAs(file);
    assert.match((await readFile(file, "latin1")).slice(0, 100), start);
  }
  await desk.inspect("review-downloads");
}

/** @type {Step} */
async function labelsAndDeletesAnother(desk) {
  const { page } = desk;
  const { mission: id } = await call("POST /record");
  await page.goto(new URL(`/#/missions/${id}`, link).href);
  await page.getByText("Running", { exact: true }).waitFor();
  await call("POST /disarm");
  await desk.button("Load the latest").click();
  await page.getByText("Recorded", { exact: true }).waitFor();

  const name = "<i>Öland</i> & back";
  await desk.button("Notes").click();
  await page.getByRole("textbox", { name: "Name" }).fill(name);
  await page.getByRole("textbox", { name: "Notes" }).pressSequentially("a wet day");
  await desk.button("Save").press("Enter");
  await page.getByRole("heading", { name }).waitFor();
  await desk.button("Delete mission…").press("Enter");
  await desk.inspect("review-notes");
  await page.keyboard.press("Enter"); // on the safe answer
  await desk.button("Delete mission…").press("Enter");
  assert.equal((await call(`GET /missions/${id}`)).notes, "a wet day");
  await desk.button("Delete").click();
  await page.getByRole("searchbox").waitFor();
  assert.equal((await call(`GET /missions/${id}`)).status, 404);

  const before = desk.errors.length;
  await page.goto(new URL(`/#/missions/${id}`, link).href);
  await page.getByText(`There is no mission ${id}.`).waitFor();
  desk.errors.push(...desk.errors.splice(before).filter((error) => !error.includes("status of 404")));
  await page.getByRole("link", { name: "All missions" }).click();
}

await perform(executablePath, link, [
  atBothSizes(inTurn([findsTheMission, reviewsIt, downloadsIt, labelsAndDeletesAnother])),
]);
