// Waypoints, zones, limits, photos and driving by hand, in a real browser and on
// the simulated hexapod. tasks_test.go runs this as: node tasks.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { atBothSizes, inTurn, perform, turned, until, waitsUntilReady } from "./console.mjs";
import { commander } from "./script.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);

/** @typedef {import("./console.mjs").Step} Step */
/** @typedef {import("./console.mjs").Console} Console */
/** @typedef {import("../src/link/protocol").Position} Position */

/** Asks the server itself. @param {Console} desk @param {string} path @param {object} [data] to post */
async function ask(desk, path, data) {
  const url = new URL(`/api/v1${path}`, link);
  const options = data && { method: "POST", data, headers: { Origin: url.origin } };
  const response = await desk.page.request.fetch(url.href, options);
  assert.equal(response.status(), 200, await response.text());
  return response.json();
}

/** @param {Console} desk @param {string} name */
const photograph = (desk, name) => desk.photograph(`${name}-${desk.isPhone ? "phone" : "desktop"}`);

/** @param {Position | undefined} at @param {number} x @param {number} y */
function assertNear(at, x, y, within = 0.03) {
  assert.ok(at && Math.hypot(at.x - x, at.y - y) < within, `${JSON.stringify(at)} is not at ${x}, ${y}`);
}

/** @type {Step} */
async function drawsAZone(desk) {
  await desk.section("Keep-out zones");
  await desk.button("Draw a zone").click();
  await desk.pick(0.7, -0.3);
  await desk.pick(1.3, -0.3);
  await desk.press("Finish", () =>
    desk.page.getByRole("alert").getByText("at least three corners").isVisible(),
  );
  await desk.pick(0.3, 0.3);
  await desk.button("Undo").click();
  await desk.pick(1, 0.3);
  await photograph(desk, "zone-drawing");
  await desk.press("Finish", async () => (await ask(desk, "/zones")).zones.length);
  const [zone] = (await ask(desk, "/zones")).zones;
  assert.equal(zone.points.length, 3);
  assertNear(zone.points[2], 1, 0.3);
  await desk.page.locator(".marks .zone:not(.unsettled)").waitFor();
  await desk.inspect("zones");

  await desk.section("Route");
  await desk.type(1, 0);
  await desk.task.getByText(/in a keep-out zone/).waitFor();
  await desk.button("Clear").click();

  await desk.section("Keep-out zones");
  await desk.type(1, 1);
  await desk.page.locator(".marks .corner").waitFor();
  await desk.page.keyboard.press("Escape");
  await desk.button("Discard").click();
  await desk.page.locator(".marks .corner").waitFor({ state: "detached" });
}

/** Starts the simulation afresh, which gives it a new frame as a restart does. @param {Console} desk */
async function restart(desk) {
  await desk.pace(1);
  await desk.leave();
  await commander(link)("PUT /simulation");
  await desk.page.goto(new URL("/", link).href);
  await desk.mode.getByText("Ready", { exact: true }).waitFor();
}

/**
 * What a site holds comes back by itself, so only what was saved outside any site is aligned by hand. The API takes
 * a list in such a frame but no zone, so the page is only told of the zone.
 * @type {Step}
 */
async function alignsWhatNoSiteHolds(desk) {
  const [name, frame] = ["<b>Yesterday</b>", "yesterday"];
  const [zone] = (await ask(desk, "/zones")).zones;
  const earlier = { ...zone, id: zone.id + 1000, frame, aligned: false };
  await desk.page.route("**/zones", (route) => route.fulfill({ json: { zones: [zone, earlier] } }));
  await ask(desk, "/waypoint-lists", { name, frame, points: [{ x: 0.6, y: 0.3 }] });
  const warning = desk.page.getByRole("region", { name: "Zones not in force" });
  await warning.getByText("1 keep-out zone not in force").waitFor();
  assert.equal(await desk.page.locator(".marks .zone").count(), 1);
  await photograph(desk, "lifted");
  await (await desk.section("Waypoints")).getByText("Not aligned with this map").waitFor();
  assert.equal(await desk.button("Load").count(), 0);

  await warning.getByRole("button", { name: "Align" }).click();
  await desk.pick(0.5, -0.3);
  await desk.pick(0.5, 0.2);
  const heading = desk.task.getByLabel("Heading");
  assert.ok(Math.abs(Number(await heading.inputValue()) - 90) < 4);
  await heading.fill("90");
  await desk.page.locator(".marks .zone.unsettled").waitFor();
  await desk.inspect("aligning");
  await desk.page.unroute("**/zones");
  await desk.press("Confirm", async () => (await ask(desk, "/waypoint-lists")).lists[0].aligned);
  const [list] = (await ask(desk, "/waypoint-lists")).lists;
  assertNear(list.points[0], 0.5 - 0.3, -0.3 + 0.6);
  await desk.button("Load").waitFor();
  await desk.remove(name);
  await desk.section("Keep-out zones");
  await desk.remove(`Zone ${zone.id}`);
  await desk.page.locator(".marks .zone").waitFor({ state: "detached" });
}

/** @type {Step} */
async function takesAPhotoWithoutArming(desk) {
  await desk.section("Record and photos");
  await desk.press("Record", async () => (await desk.state()).mission);
  await desk.mode.getByText("Recording", { exact: true }).waitFor();
  await desk.button(desk.isPhone ? "Take a photo" : "Photograph this").click();
  await desk.button("View").waitFor();
  const { armed, mission } = await desk.state();
  const [photo] = (await ask(desk, `/photos?mission=${mission}`)).photos;
  assert.equal(armed, false);
  await photograph(desk, "record");
  await desk.showMap();
  await desk.button(`Photo ${photo.id}`).press("Enter");
  const picture = desk.page.getByRole("dialog").getByRole("img");
  await until("the photo shows", () =>
    picture.evaluate((/** @type {HTMLImageElement} */ img, width) => img.naturalWidth === width, photo.width),
  );
  await desk.inspect("photo");
  await desk.page.keyboard.press("Escape");
  await picture.waitFor({ state: "detached" });
  await desk.section("Record and photos");
  await desk.remove(`Photo ${photo.id}`);
  await desk.press("End recording", async () => !(await desk.state()).mission);
  assert.equal((await ask(desk, `/missions/${mission}`)).status, "finished");
  await desk.page
    .getByRole("region", { name: "Latest missions" })
    .getByText(/^Recorded/)
    .first()
    .waitFor();
}

/**
 * Holds a key, or on a phone a finger, until something is so of the robot. A
 * machine that stalls ends the driving, and its operator would begin again.
 * @param {Console} desk
 * @param {string} key as its button reads
 * @param {boolean} override
 * @param {(now: import("../src/link/protocol").State) => unknown} happened
 */
async function drive(desk, key, override, happened) {
  const screen = await desk.page.context().newCDPSession(desk.page);
  const letter = key.charAt(0).toLowerCase();
  let done = false;
  async function hold() {
    await desk.takeTheKeys();
    const ignoring = desk.button("Ignore the map");
    if ((await ignoring.getAttribute("aria-pressed")) !== `${override}`) await ignoring.click();
    const { x = 0, y = 0 } = (await desk.button(key).boundingBox()) ?? {};
    const touchPoints = [{ x: x + 20, y: y + 20 }];
    if (desk.isPhone) await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    else await desk.page.keyboard.down(letter);
    const down = desk.button(key).and(desk.page.locator('[aria-pressed="true"]'));
    do {
      await pause(100);
      done = !!happened(await desk.state());
    } while (!done && (await down.isVisible()));
    if (desk.isPhone) await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    else await desk.page.keyboard.up(letter);
    return done;
  }
  await desk.hurry(() => desk.insist(`driving by ${key}`, hold, async () => done), 1);
  await until("it stands", async () => (await desk.state()).mode !== "teleop");
}

/** @type {Step} */
async function editsTheLimitsAndOverridesThem(desk) {
  const under = (/** @type {Position} */ { x, y }) => ask(desk, `/map/cell?x=${x}&y=${y}`);
  const ramp = () => under({ x: 0.8, y: 0 });
  const own = (await desk.state()).limits;
  assert.ok((await ramp()).danger < 1);
  await desk.section("Limits and map");
  await desk.page.getByRole("spinbutton", { name: "Slope" }).fill(`${own.slope_deg / 4}`);
  await desk.press("Set limits", async () => (await ramp()).hazard === "slope");
  await desk.inspect("limits");
  await desk.showMap();

  if (desk.isPhone) {
    // The finger is what differs on a phone, so a short drive will do.
    await drive(desk, "W Forward", false, ({ pose }) => pose.x > 0.04);
    await drive(desk, "S Back", true, ({ pose }) => pose.x < 0.02);
  } else {
    await drive(desk, "W Forward", false, ({ reason }) => reason.includes("a steep slope"));
    const { pose } = await desk.state();
    assert.ok((await under(pose)).danger <= 1, "it drove onto untraversable ground");
    await drive(desk, "W Forward", true, (now) => now.pose.x > pose.x + 0.12);
    assert.equal((await under((await desk.state()).pose)).hazard, "slope");
    await photograph(desk, "override");
    await drive(desk, "S Back", true, (now) => now.pose.x < 0.15);
  }
  await desk.leaveTheKeys();
  await desk.section("Limits and map");
  await desk.press("Use the robot's", async () => (await ramp()).danger < 1);
  assert.deepEqual((await desk.state()).limits, own);
}

/** @type {Step} */
async function clearsTheMap(desk) {
  const { mission } = await desk.state();
  const maps = async () => (await ask(desk, `/missions/${mission}/timeline`)).maps.length;
  // It was in view from the ramp, which the desk has driven up, and is out of range from here.
  const far = async () => (await ask(desk, "/map/cell?x=1.6&y=0")).height;
  assert.ok(desk.isPhone || (await far()) !== null);
  const before = await maps();
  await desk.button("Clear map").click();
  await photograph(desk, "clearing");
  await desk.hurry(() => desk.confirm("Clear map", "Forget it all", async () => (await maps()) > before), 1);
  assert.equal(await far(), null);
  await desk.travel(({ ready }) => ready);
}

/** A browser without a screen has no gamepad, so the page is only told of one. @type {Step} */
async function drivesByGamepad(desk) {
  const [B, SHOULDER] = [1, 5];
  const hold = (/** @type {number[]} */ down, right = 0) =>
    desk.page.evaluate(
      ({ down, right }) => {
        const buttons = Array.from({ length: 17 }, (_, b) => ({ pressed: down.includes(b) }));
        const pads = [null, { mapping: "standard", buttons, axes: [right, 0.1] }];
        Object.defineProperty(navigator, "getGamepads", { value: () => pads, configurable: true });
        dispatchEvent(new Event("gamepadconnected"));
      },
      { down, right },
    );
  const assertIdle = async (/** @type {string} */ why) => {
    await pause(500);
    assert.notEqual((await desk.state()).mode, "teleop", why);
  };
  await desk.pace(1);
  await hold([], -1);
  await desk.press("Drive by hand", () => desk.task.getByText(/^Gamepad/).isVisible());
  await assertIdle("the stick drove without a shoulder button");

  const before = (await desk.state()).pose;
  await until("it has turned left", async () => {
    await desk.takeTheKeys();
    await hold([]);
    await pause(150);
    await hold([SHOULDER], -1);
    await pause(700);
    return turned(before.yaw, (await desk.state()).pose.yaw) > 0.1;
  });
  await hold([SHOULDER, B], -1);
  await desk.button("Stopped").waitFor();
  await hold([SHOULDER], -1);
  await desk.press("Release the stop", async () => !(await desk.state()).estop);
  await desk.takeTheKeys();
  await assertIdle("a button that stayed down restarted the robot");
  await hold([]);
}

/** @param {Console} desk */
const headHome = (desk) =>
  desk.press("Return to start", async () => Math.abs((await desk.state()).goal?.x ?? 1) < 0.02);

/** The drives themselves are the same at any size. @param {Console} desk */
async function headsHomeAtOnce(desk) {
  await desk.press("Cancel goal", async () => (await desk.state()).goal?.status !== "active");
  await headHome(desk);
}

/** @param {Console} desk */
async function finishesAndComesHome(desk) {
  await desk.travel(({ tour }) => tour?.reached === 2);
  assertNear((await desk.state()).truth, 0.45, 0.1, 0.12);
  await desk.tab("Drive");
  await headHome(desk);
  await desk.press("Pause", async () => (await desk.state()).mode === "hold");
  await desk.travel(({ goal }) => goal?.status === "reached");
  assertNear((await desk.state()).truth, 0, 0, 0.12);
}

/** @type {Step} */
async function drivesThroughWaypoints(desk) {
  const section = await desk.section("Waypoints");
  const rows = section.getByRole("list", { name: "Waypoints in order" }).getByRole("listitem");
  await desk.button("Add on the map").click();
  await desk.pick(0.45, 0.1);
  await desk.pick(1, 0.3);
  await desk.button("Finish").click();
  await desk.type(0.25, 0);
  await desk.button("Move waypoint 3 up").press("Enter");
  await desk.page.keyboard.press("Enter"); // the focus has moved with it
  await desk.button("Remove waypoint 3").click();
  assert.match(await rows.first().innerText(), /x 0.25 m, y 0.00 m/);

  await desk.page.getByLabel("The list's name").pressSequentially("Up the ramp\n");
  await desk.button("Load").waitFor();
  assert.ok(!(await desk.state()).estop, "a space in the name was taken for Stop");
  await desk.page.reload();
  await desk.section("Waypoints");
  await desk.button("Load").click();
  assert.equal(await rows.count(), 2);
  await desk.inspect("waypoints");

  await desk.press("Start", async () => (await desk.state()).goal?.status === "active");
  await desk.showMap();
  await photograph(desk, "tour");
  await (desk.isPhone ? headsHomeAtOnce : finishesAndComesHome)(desk);
  await desk.section("Waypoints");
  await desk.remove("Up the ramp");
}

/** @type {Step} */
async function setsEveryTask(desk, browser) {
  await inTurn([
    waitsUntilReady,
    drawsAZone,
    alignsWhatNoSiteHolds,
    takesAPhotoWithoutArming,
    editsTheLimitsAndOverridesThem,
    clearsTheMap,
    drivesThroughWaypoints,
  ])(desk, browser);
  if (desk.isPhone) return;
  await drivesByGamepad(desk, browser);
  await restart(desk);
}

await perform(executablePath, link, [atBothSizes(setsEveryTask)]);
