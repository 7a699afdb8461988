// Places, the remembered map and the search for the robot, in a real browser.
// sites_test.go runs this as: node sites.mjs CHROMIUM LINK begins|searches

import assert from "node:assert/strict";
import { atBothSizes, perform, waitsUntilReady } from "./console.mjs";
import { caller, commander } from "./script.mjs";

const [executablePath = "", link = "", part = ""] = process.argv.slice(2);
const call = caller(link);
const PUMP = "Pump 1/2 <b>50%";

/** @typedef {import("./console.mjs").Step} Step */

/** @param {string} name */
const isSaved = (name) => async () =>
  (await call("GET /places")).places.some((/** @type {{name: string}} */ place) => place.name === name);

/** @type {Step} */
async function namesPlaces(desk) {
  await desk.section("Places");
  await desk.press("Add at the robot", isSaved("Place 1"));
  await desk.tab("Set up");
  await desk.page.getByText("Localized in Site 1").waitFor();
  await desk.tab("Plan");
  await desk.page.getByLabel("The new place's name").fill(PUMP);
  await desk.button("Add on the map").click();
  await desk.insist("the pick", () => desk.pick(0.8, 0.1), isSaved(PUMP));
  await desk.page.locator(".marks .place").getByText(PUMP).waitFor();
  const [, pump] = (await call("GET /places")).places;
  assert.ok(pump.name === PUMP && Math.hypot(pump.x - 0.8, pump.y - 0.1) < 0.03, JSON.stringify(pump));
  await desk.remove("Place 1");
  await desk.page.locator(".marks .place").getByText("Place 1").waitFor({ state: "detached" });
}

/** @type {Step} */
async function goesToAPlace(desk) {
  await desk.page.locator(".remembered-ground image").waitFor();
  await desk.tab("Drive");
  await desk.button(PUMP).click();
  await desk.task.getByText("Route preview").waitFor();
  await desk.inspect("places");
  const sent = desk.page.waitForRequest((r) => r.method() === "PUT" && r.url().endsWith("/goal"));
  await desk.press("Go", async () => (await desk.state()).goal);
  assert.deepEqual((await sent).postDataJSON(), { place: PUMP });

  await desk.leave();
  const points = [
    { x: 1.2, y: 0.6 },
    { x: 1.6, y: 0.6 },
    { x: 1.4, y: 1 },
  ];
  await commander(link)("POST /zones", { name: "Pond", points });
}

/** @type {Step} */
async function givesAHint(desk) {
  const banner = desk.page.getByRole("region", { name: "Localisation" });
  await banner.getByText("The site's zones are not in force.").waitFor();
  await (await desk.section("Keep-out zones")).getByText("Not in force until localized").waitFor();
  await (await desk.section("Site")).getByText(/^In use, 1 place/).waitFor();
  await (desk.isPhone ? desk.inspect("searching") : desk.photograph("searching"));

  await desk.button("Give a hint").click();
  const mark = desk.page.locator(".marks .place:not(.home)");
  await mark.waitFor();
  await desk.page.waitForTimeout(300); // the view moves to the site a frame or two later
  await desk.photograph(`hinting-${desk.isPhone ? "phone" : "desktop"}`);
  const sent = desk.page.waitForRequest("**/site/hint");
  await desk.insist(
    "the hint",
    () => desk.touch(() => desk.pixelOf(mark)),
    () => banner.getByText("near your hint").isVisible(),
  );
  const { x, y } = (await sent).postDataJSON();
  assert.ok(Math.hypot(x - 0.8, y - 0.1) < 0.1, `the hint was ${x}, ${y}`);
}

/** @type {Step} */
async function setsAHome(desk) {
  await desk.section("Places");
  await desk.page.locator(".marks .place.home").waitFor();
  await desk.press("Set home here", isSaved("Home"));
  const { home, pose } = await desk.state();
  assert.ok(Math.hypot(home.x - pose.x, home.y - pose.y) < 0.05, JSON.stringify([home, pose]));
  await desk.remove("Home");
  assert.equal((await call("GET /places")).places.length, 1);
}

/** @type {Step} */
async function alignsByHand(desk) {
  await desk.page.locator(".remembered-ground.prior image").waitFor();
  await desk.section("Keep-out zones");
  await desk.button("Align").click();
  await desk.button("Finish").click();
  await desk.task.getByText("This lasts until the robot is localized").waitFor();
  await desk.photograph("aligning-a-site");
  await desk.press("Confirm", async () => (await desk.state()).site?.aligned);
  await desk.page.getByText("in force where they were aligned by hand").waitFor();
}

/** @type {Step} */
async function reviewsOnTheSite(desk) {
  await desk.page.evaluate(() => {
    location.hash = "#/missions/1";
  });
  await desk.page.locator(".review header").getByText("Site 1").waitFor();
  await desk.page.locator(".past-map .remembered-ground image").waitFor();
  await desk.page.locator(".past-map .place").getByText(PUMP).waitFor();
  await desk.inspect("review-on-a-site");
}

await perform(
  executablePath,
  link,
  part === "begins"
    ? [waitsUntilReady, namesPlaces, setsAHome, goesToAPlace]
    : [atBothSizes(givesAHint), alignsByHand, reviewsOnTheSite],
);
