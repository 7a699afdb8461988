// The live map's colours from the camera. They are fetched only while they are on show.

import { computed, type ReadonlySignal } from "@preact/signals";
import { coloursSince } from "../link/colours";
import { newestOnly, pause } from "../link/throttle";
import { TILE, type Tile } from "../link/tiles";
import { ground, link, redraw, ticks } from "./live";
import { screen } from "./screen";
import { keyOf } from "./terrain";

const PERIOD_MS = 1000;
/** After a fetch the page rests this many times as long as it took, which leaves a poor link to the stream. */
const REST = 3;

const none = () => ({ version: 0, tiles: new Map<number, Uint8ClampedArray>() });

let held = none();

/** Returns a cell's colour as 0xRRGGBB, or null if the camera has not seen it. */
export function cameraColour({ x, y }: Tile, i: number): number | null {
  const pixels = held.tiles.get(keyOf(x, y));
  const at = 4 * ((TILE - 1 - Math.floor(i / TILE)) * TILE + (i % TILE));
  if (!pixels?.[at + 3]) return null;
  return ((pixels[at] ?? 0) << 16) | ((pixels[at + 1] ?? 0) << 8) | (pixels[at + 2] ?? 0);
}

const fetchChanges = newestOnly(async () => {
  const [mine, began] = [held, performance.now()];
  // After a failure, the next period tries again.
  const answer = await coloursSince(mine.version).catch(() => null);
  if (answer && mine === held) {
    mine.version = answer.version;
    for (const { x, y, pixels } of answer.changed) mine.tiles.set(keyOf(x, y), pixels);
    redraw(answer.changed);
    if (answer.more) fetchChanges();
  }
  await pause(REST * (performance.now() - began));
});

export function keepColoursFresh(shown: ReadonlySignal<boolean>) {
  computed(() => ground.value?.terrain).subscribe(() => {
    held = none();
  });
  const period = ticks(PERIOD_MS);
  const wanted = computed(() => shown.value && screen.value === "map" && link.value === "live");
  computed(() => wanted.value && period.value + 1).subscribe(
    (due) => due && !document.hidden && fetchChanges(),
  );
}
