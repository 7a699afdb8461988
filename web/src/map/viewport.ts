// How the world lies on the screen: x to the right, y up.

import type { Point } from "../link/protocol";
import type { Bounds } from "../model/terrain";

export interface Viewport {
  /** CSS pixels to the metre. */
  scale: number;
  /** Where the world's origin is, in CSS pixels from the map's top left corner. */
  left: number;
  top: number;
}

/** A part of the map's surface, in CSS pixels. */
export interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
}

const LEAST_SCALE = 0.05;
const GREATEST_SCALE = 2500;

const limit = (scale: number) => Math.min(Math.max(scale, LEAST_SCALE), GREATEST_SCALE);

export const toScreen = (v: Viewport, [x, y]: Point): Point => [v.left + x * v.scale, v.top - y * v.scale];

export const toWorld = (v: Viewport, [x, y]: Point): Point => [(x - v.left) / v.scale, (v.top - y) / v.scale];

export const apart = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const between = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

export const middle = (area: Area): Point => [area.left + area.width / 2, area.top + area.height / 2];

/** Returns the viewport that shows a point of the world at a point of the screen. */
function pinned([x, y]: Point, [left, top]: Point, wanted: number): Viewport {
  const scale = limit(wanted);
  return { scale, left: left - x * scale, top: top + y * scale };
}

/** Carries what lies at one point of the screen to another, and magnifies it there. */
export function moved(v: Viewport, from: Point, to: Point, factor = 1): Viewport {
  return pinned(toWorld(v, from), to, v.scale * factor);
}

export const centred = (v: Viewport, point: Point, area: Area) => pinned(point, middle(area), v.scale);

export function fitted(b: Bounds, area: Area, fill: number): Viewport {
  const scale = fill * Math.min(area.width / (b.east - b.west), area.height / (b.north - b.south));
  return pinned([(b.west + b.east) / 2, (b.south + b.north) / 2], middle(area), scale);
}

export function shows(v: Viewport, b: Bounds, area: Area): boolean {
  const [left, top] = toScreen(v, [b.west, b.north]);
  const [right, bottom] = toScreen(v, [b.east, b.south]);
  return (
    left >= area.left &&
    top >= area.top &&
    right <= area.left + area.width &&
    bottom <= area.top + area.height
  );
}

/** Returns the greatest of 1, 2 and 5 times a power of ten that is no more than most. */
export function roundBelow(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}
