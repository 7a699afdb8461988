// Runs the console's own code for a mission's terrain here, where its tiles can be compared.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { runnerImport } from "vite";
import { caller } from "./script.mjs";

const { module } = await runnerImport(fileURLToPath(new URL("../src/review/pastGround.ts", import.meta.url)));
const { PastGround, generationAt } = /** @type {typeof import("../src/review/pastGround")} */ (module);

/** @param {InstanceType<typeof PastGround>} past @param {number} at */
async function tilesAt(past, at) {
  let opened;
  do opened = await past.open(at, [0, 0]);
  while (!opened.whole);
  return new Map([...(opened.ground?.terrain.all() ?? [])].map((tile) => [`${tile.x} ${tile.y}`, tile]));
}

/**
 * Visits moments in order, as Play or scrubbing does, and compares the map of each with what its link opens.
 * @param {string} link that the server printed
 * @param {number} mission
 * @param {number[]} shares of its duration
 */
export async function assertOneMapForEachMoment(link, mission, shares) {
  /** @type {import("../src/link/protocol").Timeline} */
  const timeline = await caller(link)(`GET /missions/${mission}/timeline`);
  const [origin, token] = link.split("/link/");
  const { fetch } = globalThis;
  globalThis.fetch = (path) => fetch(`${origin}${path}`, { headers: { Authorization: `Bearer ${token}` } });
  const visited = new PastGround(timeline);
  for (const at of shares.map((share) => share * timeline.mission.duration)) {
    const linked = await tilesAt(new PastGround(timeline), at);
    const states = timeline.maps[generationAt(timeline, at)]?.tiles.filter(([then]) => then <= at) ?? [];
    assert.deepEqual(new Set(linked.keys()), new Set(states.map(([, x, y]) => `${x} ${y}`)));
    assert.ok(isDeepStrictEqual(await tilesAt(visited, at), linked), `the maps at ${at} s differ`);
  }
  globalThis.fetch = fetch;
}
