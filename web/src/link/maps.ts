// The routes for the base map and for geographic files, as docs/maps.md describes them.

import { API, request } from "./api";
import type { components } from "./schema";

export type Basemap = components["schemas"]["BasemapInfo"];
export type ImportedItem = components["schemas"]["ImportedItem"];

/** What a file's points and polygons become. */
export interface ImportOptions {
  points: "places" | "waypoints";
  polygons: "zones" | "geofence";
}

const TIMEOUT_MS = 60_000;

const send = (path: string, file: Blob, options: ImportOptions, lease?: string) =>
  request<{ items: ImportedItem[] }>("POST", `${path}?${new URLSearchParams({ ...options })}`, {
    body: file,
    lease,
    timeoutMs: TIMEOUT_MS,
  });

export const maps = {
  basemap: () => request<{ basemap: Basemap | null }>("GET", "/basemap"),
  previewImport: (file: Blob, options: ImportOptions) => send("/import/preview", file, options),
  import: (lease: string, file: Blob, options: ImportOptions) => send("/import", file, options, lease),

  /** Returns null where the base map has no tile. */
  async tile({ version }: Basemap, zoom: number, x: number, y: number): Promise<ImageBitmap | null> {
    const response = await fetch(`${API}/basemap/${zoom}/${x}/${y}?version=${version}`, {
      priority: "low",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return response.status === 204 ? null : createImageBitmap(await response.blob());
  },
};
