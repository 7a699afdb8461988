// The ground's colours, as the camera has seen them.

import { request } from "./api";
import type { components } from "./schema";
import { TILE } from "./tiles";

export interface ColouredTile {
  x: number;
  y: number;
  /** RGBA, north row first. A cell that the camera has not seen is transparent. */
  pixels: Uint8ClampedArray;
}

async function decode(png: string): Promise<Uint8ClampedArray> {
  const strip = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (char) => char.charCodeAt(0))]));
  const pen = new OffscreenCanvas(strip.width, strip.height).getContext("2d", { willReadFrequently: true });
  if (!pen) throw new Error("this browser cannot read pictures");
  pen.drawImage(strip, 0, 0);
  return pen.getImageData(0, 0, strip.width, strip.height).data;
}

/** Fetches some of the tiles that have changed after a version. */
export async function coloursSince(since: number) {
  const { tiles, png, version, more } = await request<components["schemas"]["GroundColours"]>(
    "GET",
    `/map/colours?since=${since}`,
  );
  const [strip, bytes] = [png ? await decode(png) : new Uint8ClampedArray(), 4 * TILE * TILE];
  const changed = tiles.map(
    ([x, y], n): ColouredTile => ({ x, y, pixels: strip.slice(n * bytes, (n + 1) * bytes) }),
  );
  return { changed, version, more };
}
