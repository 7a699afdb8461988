// The base map, north-up, importing and the geographic downloads, in a real browser.
// maps_test.go runs this as: node maps.mjs CHROMIUM LINK

import assert from "node:assert/strict";
import { atBothSizes, perform, until, waitsUntilReady } from "./console.mjs";
import { caller, commander } from "./script.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);
const call = caller(link);

/** The orthophoto's north-west corner, by gdalinfo, and the metres in a degree there. */
const CORNER = { lat: 46.8431334, lon: -91.9944939 };
const [METRES_NORTH, METRES_EAST] = [111168, 76278];
/** The robot stands 30 m east and south of that corner, and faces 30° east of north. */
const START = { lat: CORNER.lat - 30 / METRES_NORTH, lon: CORNER.lon + 30 / METRES_EAST };

/** @param {number} east @param {number} north */
const at = (east, north) => ({ lat: START.lat + north / METRES_NORTH, lon: START.lon + east / METRES_EAST });

/** @param {string} name @param {"Point" | "LineString" | "LinearRing"} shape @param {[number, number][]} points */
const placemark = (name, shape, points) =>
  `<Placemark><name>${name}</name><${shape}><coordinates>${points
    .map((point) => `${at(...point).lon},${at(...point).lat}`)
    .join(" ")}</coordinates></${shape}></Placemark>`;

const YARD = `<kml>${placemark("North &lt;b&gt;", "Point", [[0, 12]])}${placemark("Corner", "Point", [[-30, 30]])}
  ${placemark("Lane", "LineString", [
    [2, 0],
    [20, -4],
    [28, 9],
  ])}
  ${placemark("Pond", "LinearRing", [
    [-4, -3],
    [-16, -5],
    [-10, -14],
  ])}</kml>`;

/** @typedef {import("./console.mjs").Step} Step */

/** @param {import("./console.mjs").Console} desk @param {string} text */
async function choose(desk, text) {
  const section = await desk.section("Import");
  await section
    .locator("input[type=file]")
    .setInputFiles({ name: "yard.kml", mimeType: "", buffer: Buffer.from(text) });
  return section;
}

/** @type {Step} */
async function waitsToBePlaced(desk) {
  await desk.page.getByText("The base map needs the robot's place on the Earth.").waitFor();
  assert.equal(await desk.button("North up").count(), 0);
  await desk.photograph("basemap-unplaced");
  const points = [
    { x: 0, y: 0, ...START },
    { x: 20, y: 0, ...at(10, 10 * Math.sqrt(3)) },
  ];
  await commander(link)("PUT /site/anchor", { points });
}

/** @type {Step} */
async function previewsAFile(desk) {
  await desk.button("North up").click();
  await desk.photograph(`north-up-${desk.isPhone ? "phone" : "desktop"}`);
  const section = await choose(
    desk,
    "<kml><Placemark><Point><coordinates>46.8428,-91.9941</coordinates></Point></Placemark></kml>",
  );
  await section.getByText(/seem to be swapped/).waitFor();
  assert.match(desk.errors.pop() ?? "", /status of 422/);
  await choose(desk, YARD);
  await section.getByText("Keep-out zone, 3 corners").waitFor();
  await until("the orthophoto is drawn", async () => (await desk.colours(".basemap")) > 1000);
  await desk.inspect("import");
}

/** @type {Step} */
async function findsNorth(desk) {
  await desk.button("North up").click();
  await choose(desk, YARD);
  const marks = desk.page.locator(".import-marks .place");
  const { x, y } = await desk.pixelOf(marks.filter({ hasText: "North <b>" }));
  const { x: robotX, y: robotY } = await desk.pixelOf(desk.page.locator(".marks .robot").first());
  assert.ok(Math.abs(x - robotX) <= 1.5 && y < robotY - 50, `north is at ${x - robotX}, ${y - robotY}`);

  // The cells that the robot has mapped lie ahead of it, and turn with the view.
  const ahead = await desk.page.locator(".terrain").evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    let [sumX, sumY, sum] = [0, 0, 0];
    for (let n = 0; n < canvas.width * canvas.height; n++) {
      const alpha = pixels[4 * n + 3] ?? 0;
      [sumX, sumY, sum] = [
        sumX + alpha * (n % canvas.width),
        sumY + alpha * Math.floor(n / canvas.width),
        sum + alpha,
      ];
    }
    return { x: sumX / sum, y: sumY / sum };
  });
  const bearing = (Math.atan2(ahead.x - robotX, robotY - ahead.y) * 180) / Math.PI;
  assert.ok(Math.abs(bearing - 30) < 20, `the terrain lies at a bearing of ${bearing}°`);

  await desk.press("Import 4 items", () => desk.page.getByText("Imported 4 items.").isVisible());
  assert.equal((await call("GET /places")).places.length, 2);
  await desk.page.locator(".site-marks .place").getByText("Corner").waitFor();
  await desk.button("3D").click();
  await desk.photograph("basemap-3d");
  await desk.button("Base map").click();
  assert.equal(await desk.page.locator(".basemap").count(), 0);
  await desk.button("Base map").click();
}

/** @type {Step} */
async function downloadsAMission(desk) {
  await call("POST /record");
  await until("the mission is placed", async () => (await call("GET /missions/1/timeline")).anchor);
  await call("POST /disarm");
  await desk.page.evaluate(() => {
    location.hash = "#/missions/1";
  });
  await until("the orthophoto is drawn", async () => (await desk.colours(".past-map .basemap")) > 10);
  await desk.page.getByText("Download", { exact: true }).click();
  const href = await desk.page.getByRole("link", { name: /^GPX/ }).getAttribute("href");
  const file = await desk.page.request.get(new URL(href ?? "", desk.page.url()).href);
  assert.match(await file.text(), /<name>Pond<\/name>/);
  await desk.inspect("review-on-a-basemap");
}

await perform(executablePath, link, [
  waitsUntilReady,
  waitsToBePlaced,
  atBothSizes(previewsAFile),
  findsNorth,
  downloadsAMission,
]);
