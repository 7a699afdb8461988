// What the console shows when things go wrong, and what it keeps of its operator's work.
// truth_test.go runs this as: node truth.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { Console, DESKTOP, PHONE, perform, until, waitsUntilReady } from "./console.mjs";
import { assertOneMapForEachMoment } from "./pastMaps.mjs";
import { radio } from "./radio.mjs";
import { caller, commander } from "./script.mjs";

const [executablePath = "", direct = ""] = process.argv.slice(2);
const [wifi, call] = [await radio(direct), caller(direct)];
const link = direct.replace(new URL(direct).origin, wifi.origin);

/** @typedef {import("./console.mjs").Step} Step */

/** @param {Console} desk @param {string | RegExp} text */
const alerted = (desk, text) => desk.page.locator(".alerts").getByText(text).waitFor();

/** @param {Console} desk @param {string} name */
const vital = (desk, name) => desk.page.locator(".top-bar dl > div", { hasText: name }).locator("dd");

/** @param {Console} desk */
const takeControl = (desk) =>
  desk.press("Take control", () => vital(desk, "Control").getByText("You").isVisible());

/** Waits until the server says so. @param {(now: import("../src/link/protocol").State) => unknown} holds */
const stateIs = (holds) => async () => holds(await call("GET /state"));

/** @type {Step} */
async function seesWhatARouteLeavesUnseen(desk) {
  await desk.page.route("**/preview", (route) => route.abort());
  await desk.section("Route");
  await desk.type(20, 0);
  await desk.task.getByText("No answer").waitFor();
  await desk.page.unroute("**/preview");
  await desk.task.getByText(/^9\d %$/).waitFor();
  await desk.page.locator(".marks .unseen").first().waitFor({ state: "attached" });
  assert.equal((await call("POST /preview", { x: 0.1, y: 0 })).unseen, 0);
  await desk.type(2.8, 0.3);
  await desk.task.getByText(/^[1-8]\d %$/).waitFor();
  await desk.photograph("unseen");
}

/** @type {Step} */
async function findsPauseInOnePlace(desk) {
  await desk.press(
    "Go",
    stateIs(({ goal }) => goal),
  );
  const place = () => desk.button("Pause").boundingBox();
  const first = await place();
  await desk.pick(1.5, -0.5);
  await desk.button("Clear").waitFor();
  assert.deepEqual(await place(), first);
  await desk.inspect("stray-click");
  await desk.button("Clear").click();
  await desk.page.getByRole("link", { name: "Missions", exact: true }).click();
  assert.deepEqual(await place(), first);
  await desk.page.getByRole("link", { name: "Map", exact: true }).click();

  await desk.press(
    "Pause",
    stateIs(({ mode }) => mode === "hold"),
  );
  await desk.page.getByRole("slider", { name: "d_max" }).fill("80");
  await desk.press(
    "Resume",
    stateIs(({ mode }) => mode !== "hold"),
  );
  assert.equal((await desk.state()).params.d_max, 1, "Resume applied a preview");
  await desk.press(
    "Apply",
    stateIs(({ params }) => params.d_max === 0.8),
  );

  await desk.press(
    "Cancel goal",
    stateIs(({ goal }) => goal?.status === "cancelled"),
  );
  await desk.takeTheKeys();
  await desk.press(
    "Return to start",
    stateIs(({ goal }) => goal?.x === 0),
  );
  await desk.button("Done").waitFor({ state: "detached" });
  await desk.section("Route");
  await desk.type(2.8, 0.3);
  await desk.press(
    "Go",
    stateIs(({ goal }) => goal?.x === 2.8),
  );
}

/** @type {Step} */
async function fitsEveryWidth(desk) {
  for (const width of [320, 600, 899, 900, 960, 1040, 1180, 1300, 1500, 1920]) {
    await desk.page.setViewportSize({ width, height: 720 });
    const overflowing = await desk.page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      return [
        ...document.querySelectorAll(
          "body, .top-bar, .mode, .mode strong, .top-bar dl, .halt, .panel, .task dl",
        ),
      ]
        .filter((part) => part.scrollWidth > part.clientWidth + 1)
        .map((part) => part.className || part.tagName);
    });
    if (width === 320 || width === 960) await desk.photograph(`width-${width}`);
    assert.deepEqual(overflowing, [], `at ${width} px`);
  }
  await desk.page.setViewportSize(DESKTOP.viewport);
}

/** @type {Step} */
async function losesControlToASlowLink(desk) {
  async function slowDown() {
    wifi.delay(0);
    await takeControl(desk);
    wifi.delay(600);
  }
  await slowDown();
  await desk.insist(
    "the slow link",
    () => alerted(desk, "is too slow to keep control.").catch(slowDown),
    () => desk.page.getByText("is too slow to keep control.").isVisible(),
  );
  await vital(desk, "Control").getByText("Nobody").waitFor();
  assert.ok(Number.parseFloat(await vital(desk, "Link age").innerText()) >= 0.6);
  await desk.photograph("slow-link");
  // States go on arriving, but each is old when it does.
  wifi.delay(2200);
  await desk.mode.getByText("Not live").waitFor();
  wifi.delay(0);
  await takeControl(desk);
}

/** @type {Step} */
async function skipsTheBacklogOfAHungPage(desk) {
  const waiting = await desk.page.evaluate(async () => {
    // States are counted as the page reads them, which is after it has hung.
    const { parse } = JSON;
    const stamps = /** @type {number[]} */ ([]);
    JSON.parse = (text) => {
      const message = parse(text);
      if (message.type === "state") stamps.push(message.stamp);
      return message;
    };
    for (const end = performance.now() + 2500; performance.now() < end; );
    while ((stamps.at(-1) ?? 0) - (stamps[0] ?? 0) < 2000) await new Promise((next) => setTimeout(next, 20));
    JSON.parse = parse;
    return stamps.filter((stamp) => stamp - (stamps[0] ?? 0) < 2000).length;
  });
  assert.ok(waiting <= 10, `${waiting} states had piled up`);
}

/** @type {Step} */
async function learnsWhoEndedTheMission(desk, browser) {
  await call("POST /photos");
  const phone = await Console.open(browser, link, PHONE);
  await phone.task.waitFor();
  // A driver who has just lost the lease is no driver, so that try needs another mission.
  async function endIt() {
    await desk.press(
      "Drive by hand",
      stateIs(({ armed }) => armed),
    );
    await takeControl(desk);
    await phone.button("Take over").waitFor();
    if (await phone.button("End it").isHidden()) await phone.button("End mission").tap();
    await phone.page.getByText("End their mission?").waitFor();
    assert.ok((await desk.state()).armed);
    await phone.photograph("asking-phone");
    await phone.button("End it").tap();
  }
  const told = desk.page.locator(".alerts").getByText("Another operator at 127.0.0.1 ended the mission.");
  await desk.insist("ending the mission", endIt, () => told.isVisible());

  await phone.press("Take over", () => phone.button("Take over").isHidden());
  await phone.section("Keep-out zones");
  await phone.page.getByLabel("The new zone's name").fill("Pond");
  await phone.type(1, 1);
  await phone.type(2, 1);
  await phone.page.reload();
  await alerted(phone, "A zone is unfinished, and not in force.");
  await phone.inspect("unfinished");
  await phone.section("Keep-out zones");
  await phone.type(2, 2);
  await phone.photograph("typed-phone");
  const sent = phone.page.waitForRequest((r) => r.method() === "POST" && /(zones|control)$/.test(r.url()));
  await phone.button("Finish").tap();
  await sent; // by the first tap
  await phone.press("Finish", async () => (await call("GET /zones")).zones[0]?.name === "Pond");
  await phone.leave();
  await phone.page.context().close();
}

/** @type {Step} */
async function keepsAnEditedList(desk) {
  await desk.section("Waypoints");
  await desk.type(1, 0);
  await desk.page.reload();
  await (await desk.section("Waypoints")).getByText("1 listed, not saved").waitFor();
  assert.equal(await desk.button("Plan").getAttribute("title"), "Something is not saved");
  await desk.button("Empty the list").click();
  await desk.button("Bring it back").click();
  await desk.button("Remove waypoint 1").click();

  await desk.section("Limits and map");
  await desk.page.getByRole("spinbutton", { name: "Step" }).fill("70");
  await desk.press("Set limits", () => desk.page.getByText(/from [\d.]+ cm to 10 cm/).isVisible());
}

/** @type {Step} */
async function isToldOfARestart(desk) {
  await desk.section("Route");
  await desk.type(1, 0);
  // Another seed is another place, so no site brings the settings and the zone back.
  const seed = (await call("GET /simulation")).seed + 1;
  await commander(direct)("PUT /simulation", { seed });
  await alerted(desk, /in place of d_max 0.80 and β 3. The goal that you had picked is dropped/);
  assert.equal(await desk.button("Go").count(), 0);
  await desk.page.locator(".marks .zone").waitFor({ state: "detached" });
  await desk.photograph("restarted");
}

const findsOneMapForAMoment = () =>
  assertOneMapForEachMoment(direct, 1, [0.1, 0.2, 0.3, 0.6, 1, 0.8, 0.25, 0.5]);

/** @type {Step} */
async function reviewsThroughFailures(desk) {
  const { page } = desk;
  const at = () => page.getByRole("slider", { name: "Time" }).inputValue();
  for (const path of ["**/thumbnail", "**/plots", "**/photos?mission=1"])
    await page.route(path, (route) => route.abort(), { times: 1 });
  await page.getByRole("link", { name: "Missions", exact: true }).click();
  await until("the thumbnail shows", () =>
    page
      .locator(".missions li img")
      .last()
      .evaluate((/** @type {HTMLImageElement} */ i) => i.naturalWidth),
  );
  await page.goto(`${wifi.origin}/#/missions/1?at=0.1`);
  await page.getByRole("figure", { name: "Speed" }).waitFor();
  await page.getByRole("slider", { name: "Time" }).press("End");
  await page.waitForURL(/missions\/1$/);
  await page.goto(`${wifi.origin}/#/missions/1?at=0.1`);
  await until("the link works again", async () => (await at()) === "0.1");

  await desk.button("Notes").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Renamed");
  await desk.button("Events").click();
  await desk.button("View").click();
  await page.getByRole("dialog").waitFor();
  await desk.photograph("photo-list");
  await page.getByRole("link", { name: "All missions" }).press("Enter");
  await page.getByText("is not saved yet").waitFor();
  await call("PATCH /missions/1", { notes: "from the phone" });
  await page.getByRole("link", { name: "Mission 1", exact: true }).click();
  await desk.button("Photo 1").waitFor();
  assert.equal(await page.getByRole("dialog").count(), 0);

  await call("PATCH /missions/1", { notes: "newer" });
  await desk.button("Save").click();
  await page.getByRole("heading", { name: "Renamed" }).waitFor();
  assert.equal((await call("GET /missions/1")).notes, "newer");
  await call("PATCH /missions/1", { notes: "theirs" });
  await page.getByRole("textbox", { name: "Notes" }).fill("mine");
  await desk.button("Save").click();
  await alerted(desk, "changed on another device");
  assert.equal(await page.getByRole("textbox", { name: "Notes" }).inputValue(), "theirs\n\nmine");
}

/** @type {Step} */
async function signsInAgain(desk) {
  const { page } = desk;
  await page.context().clearCookies();
  await page.goto(`${wifi.origin}/#/missions/1?at=0.2`);
  await page.reload();
  await page.getByText("You are not signed in").waitFor();
  await desk.button(/^Stop/).click();
  await alerted(desk, "Stop was refused");
  assert.equal(await desk.button(/not confirmed/).count(), 0);
  await page.goto(link.slice(0, -5));
  await page.getByText("This link does not sign you in").waitFor();
  await desk.photograph("cut-link");
  await page.goto(link);
  const slider = page.getByRole("slider", { name: "Time" });
  assert.equal(await slider.inputValue(), "0.2");

  await page.request.delete(`${wifi.origin}/api/v1/missions/1`);
  await slider.press("End");
  await page.getByText(/could not be loaded. There is no mission 1[^.]*\.$/).waitFor();
  // The browser logs each request that these steps have made fail.
  desk.errors = desk.errors.filter((error) => !/Failed to load resource|WebSocket connection/.test(error));
}

await perform(executablePath, link, [
  waitsUntilReady,
  seesWhatARouteLeavesUnseen,
  findsPauseInOnePlace,
  fitsEveryWidth,
  losesControlToASlowLink,
  skipsTheBacklogOfAHungPage,
  learnsWhoEndedTheMission,
  keepsAnEditedList,
  isToldOfARestart,
  findsOneMapForAMoment,
  reviewsThroughFailures,
  signsInAgain,
]);
