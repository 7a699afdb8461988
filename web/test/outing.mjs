// Makes the missions that review.mjs looks at. The first walks to a goal, draws a zone,
// takes a photo and clears its map; ten short ones follow. Run as: node outing.mjs CHROMIUM LINK

import { driver } from "./script.mjs";
import { until } from "./waiting.mjs";

const order = driver(process.argv[3] ?? "");

await until("the robot is armed", async () => (await order("POST /arm")).armed);
const { mission } = await order("GET /state");
await until("the goal is reached", async () => {
  const { goal, mode } = await order("GET /state");
  if (!goal || mode === "hold") await order("PUT /goal", { x: 0.4, y: 0 });
  return goal?.status === "reached";
});
const triangle = [0, 0.3, 0.15].map((x, i) => ({ x: x + 0.5, y: i < 2 ? 0.3 : 0.55 }));
await until("a zone is drawn", async () => !(await order("POST /zones", { points: triangle })).status);
const photo = await order("POST /photos");
await until("the photo is in the past", async () => (await order("GET /state")).time > photo.time + 1);
await until("the map is cleared", async () => !(await order("DELETE /map")).status);
await until(
  "the new map has ground",
  async () => (await order(`GET /missions/${mission}/timeline`)).maps[1]?.tiles.length,
);
await order("POST /disarm");
await order(`PATCH /missions/${mission}`, { name: "First steps", notes: "Out to the rocks" });
for (let i = 0; i < 10; i++) for (const step of ["POST /record", "POST /disarm"]) await order(step);
