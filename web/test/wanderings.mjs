// Drives random missions, and checks that each moment of them has one map by link, by Play and by scrubbing.
// truth_test.go runs this as: node wanderings.mjs CHROMIUM LINK

import { assertOneMapForEachMoment } from "./pastMaps.mjs";
import { commander, driver } from "./script.mjs";
import { until } from "./waiting.mjs";

const link = process.argv[3] ?? "";
const order = driver(link);
const [MISSIONS, LEGS, MOMENTS] = [4, 3, 20];

let seed = 1;
/** The minimal standard generator, so that a failure can be repeated. */
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

for (let n = 0; n < MISSIONS; n++) {
  await commander(link)("PUT /simulation", { seed: Math.floor(1e6 * random()) });
  await until("the robot is armed", async () => (await order("POST /arm")).armed);
  const { mission } = await order("GET /state");
  for (let leg = 0; leg < LEGS; leg++) {
    const { time } = await order("PUT /goal", { x: 3 * random(), y: 2 * random() - 1 }).then(() =>
      order("GET /state"),
    );
    const ends = time + 2 + 4 * random();
    await until("the leg has lasted", async () => (await order("GET /state")).time > ends);
    if (leg < LEGS - 1 && random() < 0.4) await order("DELETE /map");
  }
  await order("POST /disarm");
  await until(
    "the mission is stored",
    async () => (await order(`GET /missions/${mission}`)).status === "finished",
  );
  const played = Array.from({ length: MOMENTS }, (_, step) => (step + 1) / MOMENTS);
  await assertOneMapForEachMoment(link, mission, [...played, ...played.map(random)]);
  const { maps } = await order(`GET /missions/${mission}/timeline`);
  console.log(
    `mission ${mission}: ${2 * MOMENTS} moments agree, on ${maps.length} maps of ${maps.flatMap((/** @type {{tiles: unknown[]}} */ map) => map.tiles).length} tile states`,
  );
}
