// Draws the terrain from above, from its tiles' cached bitmaps. Units here are device pixels.

import type { Point } from "../link/protocol";
import { TILE } from "../link/tiles";
import type { Terrain } from "../model/terrain";
import type { Layer } from "./layers";
import { pattern } from "./textures";
import { outline, SHEET, Sheets } from "./tileCache";
import { type Area, toScreen, type Viewport } from "./viewport";

/** Below this many pixels a cell, textures are noise. */
const LEAST_TEXTURED_CELL = 1;

/** Draws a terrain on its canvas. */
export interface Painter {
  /** Returns false if it has left some of the work for another call. */
  draw(terrain: Terrain, layer: Layer, viewport: Viewport): boolean;
  dispose?(): void;
}

export function planPainter(canvas: HTMLCanvasElement): Painter {
  const [pen, sheets] = [canvas.getContext("2d"), new Sheets()];
  return {
    draw(terrain, layer, v) {
      if (!pen) return true;
      const ratio = devicePixelRatio;
      // Everything is laid out unturned, and then turned about the canvas's middle.
      const middle: Point = [canvas.width / 2, canvas.height / 2];
      const device = { ...v, scale: v.scale * ratio, left: v.left * ratio, top: v.top * ratio };
      const turn = new DOMMatrix()
        .translate(...middle)
        .rotate((-v.turn * 180) / Math.PI)
        .translate(-middle[0], -middle[1]);
      const [cos, sin] = [Math.abs(turn.a), Math.abs(turn.b)];
      const reach = [cos * middle[0] + sin * middle[1], sin * middle[0] + cos * middle[1]] as const;
      const cell = terrain.lattice.cell * device.scale;
      const { x: left, y: bottom } = turn
        .inverse()
        .transformPoint(new DOMPoint(...toScreen(device, terrain.lattice.origin)));
      // On whole pixels, so that no seam shows between two squares.
      const place = ({ x, y }: { x: number; y: number }, cells = TILE): Area => {
        const [x0, y0] = [Math.round(left + x * cells * cell), Math.round(bottom - (y + 1) * cells * cell)];
        const [x1, y1] = [Math.round(left + (x + 1) * cells * cell), Math.round(bottom - y * cells * cell)];
        return { left: x0, top: y0, width: x1 - x0, height: y1 - y0 };
      };
      const visible = [...terrain.all()].filter((tile) => {
        const { left, top, width, height } = place(tile);
        const [across, down] = [
          Math.abs(left + width / 2 - middle[0]),
          Math.abs(top + height / 2 - middle[1]),
        ];
        return across <= reach[0] + width / 2 && down <= reach[1] + height / 2;
      });

      pen.clearRect(0, 0, canvas.width, canvas.height);
      pen.imageSmoothingEnabled = cell < 1;
      // Turned edges are blended, and would leave a seam unless the sheets overlapped.
      const overlap = v.turn === 0 ? 0 : 1;
      pen.setTransform(turn);
      for (const sheet of sheets.showing(terrain, visible, layer)) {
        const { left, top, width, height } = place(sheet, SHEET * TILE);
        pen.drawImage(sheet.image, left, top, width + overlap, height + overlap);
      }
      pen.resetTransform();
      for (const kind of layer.kinds) {
        if (!kind.texture || cell < LEAST_TEXTURED_CELL) continue;
        pen.fillStyle = pattern(pen, kind.texture.name);
        for (const tile of visible) {
          const cells = outline(tile, kind);
          if (!cells) continue;
          // The outline is scaled and the pattern is not, so textures keep their size at any zoom.
          const [onScreen, { left, top, width, height }] = [new Path2D(), place(tile)];
          onScreen.addPath(cells, turn.multiply({ a: width / TILE, d: height / TILE, e: left, f: top }));
          pen.fill(onScreen);
        }
      }
      return true;
    },
  };
}
