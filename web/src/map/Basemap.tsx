// The base map, on a canvas under the terrain. It has no heights, so in 3D it lies flat, as unknown ground does.

import { useEffect, useRef } from "preact/hooks";
import type { Basemap as BasemapInfo } from "../link/maps";
import type { Anchor, Point } from "../link/protocol";
import { basemap, showsBasemap } from "../model/basemap";
import { type TileAddress, TileCache, tilesOver } from "./basemapTiles";
import { keepPainted } from "./canvas";
import { onWebMap } from "./mercator";
import { useView, type View } from "./view";
import { toWorld, type Viewport } from "./viewport";

const TILE_PX = 256;
/** How many tiles are drawn to each side of the view's middle. */
const REACH = 7;

/** Draws what has loaded, and returns the tiles that the view needs. */
function paint(
  pen: CanvasRenderingContext2D,
  info: BasemapInfo,
  cache: TileCache,
  anchor: Anchor,
  v: Viewport,
): TileAddress[] {
  const { width, height, clientWidth, clientHeight } = pen.canvas;
  const at = (across: number, down: number) =>
    onWebMap(anchor, toWorld(v, [across * clientWidth, down * clientHeight]));
  const [middle, right, below] = [at(0.5, 0.5), at(1, 0.5), at(0.5, 1)];
  const perPixel = ([x, y]: Point, pixels: number) => [(x - middle[0]) / pixels, (y - middle[1]) / pixels];
  const [[a = 0, b = 0], [c = 0, d = 0]] = [perPixel(right, width / 2), perPixel(below, height / 2)];
  const sharp = Math.round(-Math.log2(Math.hypot(a, b) * devicePixelRatio * TILE_PX));
  const zoom = Math.min(Math.max(sharp, info.min_zoom), info.max_zoom);
  const tiles = tilesOver([at(0, 0), at(1, 0), at(0, 1), at(1, 1)], zoom, REACH);

  // The pen's units are tiles from the view's middle, which keeps the numbers within a canvas's precision.
  const count = 2 ** zoom;
  const fromPixels = new DOMMatrix([a, b, c, d, 0, 0].map((entry) => entry * count));
  pen.setTransform(new DOMMatrix().translate(width / 2, height / 2).multiply(fromPixels.inverse()));
  const overlap = Math.hypot(a, b) * count; // of one pixel, so that no seam shows
  const needed = [];
  for (const tile of tiles) {
    const [left, top] = [tile.x - middle[0] * count, tile.y - middle[1] * count];
    // A coarser tile stands in for one that is loading or missing.
    let asked = false;
    for (let up = 0; up <= zoom - info.min_zoom; up++) {
      const parent = { zoom: zoom - up, x: tile.x >> up, y: tile.y >> up };
      const picture = cache.get(parent);
      if (picture === undefined && !asked) needed.push(parent);
      asked ||= picture === undefined;
      if (!picture) continue;
      const side = picture.width / 2 ** up;
      const [x, y] = [(tile.x - (parent.x << up)) * side, (tile.y - (parent.y << up)) * side];
      pen.drawImage(picture, x, y, side, side, left, top, 1 + overlap, 1 + overlap);
      break;
    }
  }
  return needed;
}

function keepDrawn({ anchor, viewport }: View, canvas: HTMLCanvasElement, info: BasemapInfo) {
  const pen = canvas.getContext("2d");
  const cache: TileCache = new TileCache(info, () => painting.again());
  const painting = keepPainted(canvas, [anchor, viewport], () => {
    pen?.reset();
    if (pen && anchor.value) cache.want(paint(pen, info, cache, anchor.value, viewport.value));
    return true;
  });
  return () => {
    painting.end();
    cache.want([]);
  };
}

function Tiles({ info }: { info: BasemapInfo }) {
  const [view, ref] = [useView(), useRef<HTMLCanvasElement>(null)];
  useEffect(() => (ref.current ? keepDrawn(view, ref.current, info) : undefined), [view, info]);
  return <canvas ref={ref} class="basemap" />;
}

export function Basemap() {
  const placed = useView().isPlaced.value;
  return basemap.value && showsBasemap.value && placed ? <Tiles info={basemap.value} /> : null;
}
