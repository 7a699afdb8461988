// The base map that the server has, and whether the operator wants it drawn.

import { signal } from "@preact/signals";
import { type Basemap, maps } from "../link/maps";
import { newestOnly, pause } from "../link/throttle";
import { link } from "./live";
import { kept } from "./persisted";

const RETRY_MS = 2000;

export const basemap = signal<Basemap | null>(null);
export const showsBasemap = kept("basemap", true);

const fetchBasemap = newestOnly(async () => {
  if (link.peek() !== "live") return;
  try {
    const answer = (await maps.basemap()).basemap;
    if (answer?.version !== basemap.peek()?.version) basemap.value = answer;
  } catch {
    await pause(RETRY_MS);
    fetchBasemap();
  }
});

/** A server that has restarted may have another. */
export const keepBasemapFresh = () => link.subscribe(() => fetchBasemap());
