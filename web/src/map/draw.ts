// Draws the terrain from its tiles' kept artwork. Units here are device pixels.

import { TILE, type Tile } from "../link/tiles";
import type { Terrain } from "../model/terrain";
import { bitmap, outline } from "./artwork";
import type { Layer } from "./layers";
import { pattern } from "./textures";
import { type Area, toScreen, type Viewport } from "./viewport";

/** Below this many pixels a cell, textures are noise. */
const LEAST_TEXTURED_CELL = 0.5;

interface Placed extends Area {
  tile: Tile;
}

export function drawTerrain(pen: CanvasRenderingContext2D, terrain: Terrain, layer: Layer, v: Viewport) {
  const ratio = devicePixelRatio;
  const device = { scale: v.scale * ratio, left: v.left * ratio, top: v.top * ratio };
  const cell = terrain.lattice.cell * device.scale;
  const placed = visibleTiles(terrain, device, pen.canvas);

  pen.clearRect(0, 0, pen.canvas.width, pen.canvas.height);
  pen.imageSmoothingEnabled = cell < 1;
  for (const { tile, left, top, width, height } of placed) {
    pen.drawImage(bitmap(terrain, tile, layer), left, top, width, height);
  }
  if (cell < LEAST_TEXTURED_CELL) return;

  for (const kind of layer.kinds) {
    if (!kind.texture) continue;
    pen.fillStyle = pattern(pen, kind.texture.name);
    for (const { tile, left, top, width, height } of placed) {
      const cells = outline(tile, kind);
      if (!cells) continue;
      // The outline is scaled and the pattern is not, so textures keep their size at any zoom.
      const onScreen = new Path2D();
      onScreen.addPath(cells, { a: width / TILE, d: height / TILE, e: left, f: top });
      pen.fill(onScreen);
    }
  }
}

/** Places tiles on whole pixels, so that no seam shows between them. */
function visibleTiles(terrain: Terrain, device: Viewport, canvas: HTMLCanvasElement): Placed[] {
  const placed: Placed[] = [];
  for (const tile of terrain.all()) {
    const [x0, y0] = toScreen(device, terrain.corner(tile, 0, TILE));
    const [x1, y1] = toScreen(device, terrain.corner(tile, TILE, 0));
    if (x1 < 0 || y1 < 0 || x0 > canvas.width || y0 > canvas.height) continue;
    const [left, top] = [Math.round(x0), Math.round(y0)];
    placed.push({ tile, left, top, width: Math.round(x1) - left, height: Math.round(y1) - top });
  }
  return placed;
}
