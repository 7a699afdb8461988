// What the map shows of a floor with one block on it. server/internal/api/consolemap_test.go
// runs this as: node map.mjs CHROMIUM SERVER BACKSTAGE TOKEN

import assert from "node:assert/strict";
import { atBothSizes, perform, until } from "./console.mjs";
import { radio } from "./radio.mjs";

const [executablePath = "", server = "", backstage = "", token = ""] = process.argv.slice(2);
const wifi = await radio(server);
const [BLOCK, FLOOR] = [
  { x: 0.96, y: 0.96 },
  { x: -0.5, y: 0 },
];
const VAST_TILES = 63 * 63;

/** @typedef {import("./console.mjs").Step} Step */
/** @typedef {import("./console.mjs").Console} Console */

const stage = (/** @type {string} */ scene) => fetch(`${backstage}/${scene}`);
const tip = (/** @type {Console} */ desk) => desk.page.getByRole("tooltip");

/**
 * Rests the mouse, or on a phone a finger, on a pixel of the map until its tooltip says something.
 * @param {Console} desk
 * @param {{x: number, y: number}} position
 * @param {string | RegExp} text
 */
function pointAt(desk, position, text) {
  const ground = desk.page.locator(".ground");
  async function rest() {
    if (!desk.isPhone) return ground.hover({ position, force: true });
    const screen = await desk.page.context().newCDPSession(desk.page);
    const { x = 0, y = 0 } = (await ground.boundingBox()) ?? {};
    const [touchPoints, timestamp] = [[{ x: x + position.x, y: y + position.y }], Date.now() / 1000 - 1];
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints, timestamp });
    await screen.send("Input.dispatchTouchEvent", {
      type: "touchEnd",
      touchPoints: [],
      timestamp: timestamp + 0.8,
    });
  }
  return desk.insist("pointing", rest, () => tip(desk).getByText(text).isVisible());
}

/** Returns the colour of the flat map at a place. @param {Console} desk @param {{x: number, y: number}} place */
async function colourAt(desk, place) {
  return desk.page.locator(".terrain").evaluate(
    (/** @type {HTMLCanvasElement} */ canvas, { x, y }) => {
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy?.drawImage(canvas, -Math.round(x), -Math.round(y));
      return String(copy?.getImageData(0, 0, 1, 1).data);
    },
    await desk.find(place),
  );
}

/** @param {Console} desk @param {string} name */
const showLayer = (desk, name) =>
  desk.isPhone
    ? desk.page.getByLabel("Layer", { exact: true }).selectOption(name)
    : desk.button(name).click();

/** @type {Step} */
async function learnsWhyACellIsDangerous(desk) {
  await stage("block");
  await pointAt(desk, await desk.find(FLOOR), "Slope 10°, limit 20°");
  await tip(desk).getByText("Danger 0.36").waitFor();
  await pointAt(desk, await desk.find(BLOCK), "Step 9 cm, limit 5 cm");
  await desk.task.getByText("Where to?").waitFor(); // and pointing picked no goal
  await desk.inspect("why");
  await stage("higher");
  await tip(desk).getByText("Step 12 cm, limit 5 cm").waitFor();
}

/** @type {Step} */
async function readsEveryLayer(desk) {
  const legend = desk.page.getByRole("region", { name: "Map layer" });
  const seen = new Set();
  const ends = {
    Height: "0 m",
    Slope: "20° limit",
    Roughness: "3 cm limit",
    Step: "5 cm limit",
    Certainty: "100 %",
    Danger: "1 limit",
  };
  for (const [layer, end] of Object.entries(ends)) {
    await showLayer(desk, layer);
    await legend.getByText(end, { exact: true }).waitFor();
    await until(
      `${layer} has a colour of its own`,
      async () => seen.size < seen.add(await colourAt(desk, FLOOR)).size,
    );
  }
}

/** @type {Step} */
async function reconnectsToTheWholeMap(desk) {
  const picture = () =>
    desk.page.locator(".terrain").evaluate((/** @type {HTMLCanvasElement} */ c) => c.toDataURL());
  const withBlock = await picture();
  await stage("floor");
  await until(
    "the block has gone",
    async () => (await colourAt(desk, BLOCK)) === (await colourAt(desk, FLOOR)),
  );
  wifi.stall();
  await stage("higher"); // which is lost with the link
  await desk.page.getByText("This view is not live.").waitFor();
  await desk.mode.getByText("No link").waitFor();
  await desk.inspect("stale");
  wifi.cut();
  wifi.recover();
  await desk.page.getByRole("alert").first().waitFor({ state: "detached" });
  await until("the map is as it was", async () => (await picture()) === withBlock);
  // The browser logs any new try that was under way when the link broke.
  desk.errors = desk.errors.filter((error) => !/net::ERR_|WebSocket/.test(error));
}

/** @type {Step} */
async function looksAtTheMap(desk, browser) {
  for (const step of [learnsWhyACellIsDangerous, readsEveryLayer, reconnectsToTheWholeMap])
    await step(desk, browser);
}

/** Nothing at all changes on this floor. A stall does draw, so one quiet spell is enough. @type {Step} */
async function drawsNothingWhileIdle(desk) {
  await desk.page.locator(".robot").waitFor();
  await until("the page is at rest", async () => {
    const { changes, frames } = await desk.drawings();
    return changes.length === 0 && frames === 0;
  });
  // Each try makes one change, since a second could undo it before the server had sent either.
  let tries = 0;
  await until("a change to the map is drawn", async () => {
    const change = desk.page.waitForTimeout(200).then(() => stage(tries++ % 2 ? "higher" : "floor"));
    const [{ frames }] = await Promise.all([desk.drawings(), change]);
    return frames > 0;
  });
  await stage("higher");
  await pointAt(desk, await desk.find(BLOCK), "Step 12 cm, limit 5 cm");
  await desk.page.mouse.move(0, 0);
}

/** @type {Step} */
async function picksAGoalByKeyboard(desk) {
  const { keyboard } = desk.page;
  await desk.task.waitFor();
  await until("Tab reaches the map", async () => {
    await keyboard.press("Tab");
    return desk.page.locator(".ground:focus").isVisible();
  });
  await keyboard.press("ArrowRight");
  await tip(desk).getByText("Slope 10°, limit 20°").waitFor();
  await keyboard.press("Enter");
  await desk.task.getByText(/^x 0\.[1-9]\d m, y 0\.00 m$/).waitFor();
  await desk.button("Follow the robot").press("Enter");
}

/** @type {Step} */
async function seesTheSameGroundIn3D(desk) {
  await desk.section("Route");
  await desk.type(BLOCK.x, BLOCK.y);
  await desk.button("3D").click();
  await desk.button("Turn the view").click();
  const pin = await desk.pixelOf(desk.page.locator(".pin.draft"));
  await pointAt(desk, pin, /x 0\.9[5-7] m, y 0\.9[5-7] m, z 0\.30 m/);
  await desk.page.mouse.move(0, 0);
  await desk.button("Clear").click();
  // WebGL keeps no picture to read, so the screen is asked.
  await until("the block is drawn under its pin", async () => {
    const { x = 0, y = 0 } = (await desk.page.locator(".ground").boundingBox()) ?? {};
    const clip = { x: x + pin.x - 4, y: y + pin.y - 4, width: 8, height: 8 };
    const shot = [...(await desk.page.screenshot({ clip }))];
    return desk.page.evaluate(async (png) => {
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      pen?.drawImage(await createImageBitmap(new Blob([new Uint8Array(png)])), 0, 0, 1, 1);
      const [red = 0, green = 0] = pen?.getImageData(0, 0, 1, 1).data ?? [];
      return red > 1.5 * green;
    }, shot);
  });
  await desk.photograph("block-3d");
  await desk.button("3D").click();
}

/** @type {Step} */
async function swapsPictureAndMap(desk) {
  const width = async (/** @type {string} */ of) => (await desk.page.locator(of).boundingBox())?.width ?? 0;
  const swap = desk.button("Swap picture and map");
  await swap.click();
  assert.ok((await width('canvas[role="img"]')) > 2 * (await width(".map")));
  await swap.click();
  assert.ok((await width(".map")) > 2 * (await width('canvas[role="img"]')));
}

/** @type {Step} */
async function pansFourMillionCells(desk) {
  const { page } = desk;
  await stage("vast");
  await page.addInitScript(() => {
    const { prototype } = OffscreenCanvasRenderingContext2D;
    const put = prototype.putImageData;
    const tally = { paints: 0, tiles: new Map() };
    prototype.putImageData = function (
      /** @type {ImageData} */ picture,
      /** @type {number} */ x,
      /** @type {number} */ y,
    ) {
      tally.paints++;
      tally.tiles.set(this, (tally.tiles.get(this) ?? new Set()).add(`${x},${y}`));
      Reflect.apply(put, this, [picture, x, y]);
    };
    Object.assign(window, { tally });
  });
  await page.reload();
  /** @returns {Promise<{paints: number, tiles: number}>} */
  const painted = () =>
    page.evaluate(async () => {
      await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
      const { paints, tiles } = Reflect.get(window, "tally");
      return { paints, tiles: [...tiles.values()].reduce((sum, places) => sum + places.size, 0) };
    });
  await page.locator(".robot").waitFor();
  for (let n = 0; n < 7; n++) await page.locator(".ground").press("-");
  await until("every tile is drawn", async () => (await painted()).tiles === VAST_TILES);
  await desk.photograph("vast");

  const [before, robot] = [await painted(), await desk.pixelOf(page.locator(".robot"))];
  await page.mouse.move(600, 400);
  await page.mouse.down();
  const [began, moves] = [performance.now(), 10];
  for (let n = 1; n <= moves; n++) {
    await page.mouse.move(600 + 20 * n, 400);
    assert.deepEqual(await painted(), before);
  }
  console.log(`${((performance.now() - began) / moves).toFixed(0)} ms a move, with the test's own delays`);
  await page.mouse.up();
  assert.ok(
    Math.abs((await desk.pixelOf(page.locator(".robot"))).x - robot.x - 20 * moves) <= 1,
    "the map did not follow the mouse",
  );
}

await perform(executablePath, `${wifi.origin}/link/${encodeURIComponent(token)}`, [
  atBothSizes(looksAtTheMap),
  drawsNothingWhileIdle,
  picksAGoalByKeyboard,
  seesTheSameGroundIn3D,
  swapsPictureAndMap,
  pansFourMillionCells,
]);
