// The transform from the world to the screen. From above, x runs to the right and y up, unless north is up. The 3D view is the same
// orthographic projection, turned and tilted, so one scale holds all over it.

import type { Point } from "../link/protocol";
import type { Bounds } from "../model/terrain";

export interface Viewport {
  /** CSS pixels to the metre. */
  scale: number;
  /** Where the point (0, 0, level) is, in CSS pixels from the map's top left corner. */
  left: number;
  top: number;
  /** The height at which unknown ground is drawn. */
  level: number;
  /** How far the world is turned to the left on the screen. */
  turn: number;
  /** The angle between the line of sight and straight down. */
  tilt: number;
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

/** Returns the screen's directions of the world's x and y, as the first four numbers of an SVG matrix. */
export function axes({ turn, tilt }: Viewport): [number, number, number, number] {
  const [cos, sin, squash] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt)];
  return [cos, -sin * squash, -sin, -cos * squash];
}

export function toScreen(v: Viewport, [x, y]: Point, z = v.level): Point {
  const [a, b, c, d] = axes(v);
  const rise = (z - v.level) * Math.sin(v.tilt);
  return [v.left + (a * x + c * y) * v.scale, v.top + (b * x + d * y - rise) * v.scale];
}

/** Returns the point at a height that shows at a pixel. */
export function toWorld(v: Viewport, [left, top]: Point, z = v.level): Point {
  const across = (left - v.left) / v.scale;
  const away = ((v.top - top) / v.scale - (z - v.level) * Math.sin(v.tilt)) / Math.cos(v.tilt);
  const [cos, sin] = [Math.cos(v.turn), Math.sin(v.turn)];
  return [across * cos + away * sin, away * cos - across * sin];
}

export const apart = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const between = (a: Point, b: Point, share = 0.5): Point => [
  a[0] + (b[0] - a[0]) * share,
  a[1] + (b[1] - a[1]) * share,
];

export const middle = (area: Area): Point => [area.left + area.width / 2, area.top + area.height / 2];

/** Shifts a viewport, so that it shows a point of its level at a point of the screen. */
export function pinned(v: Viewport, point: Point, [left, top]: Point): Viewport {
  const unshifted = { ...v, scale: limit(v.scale), left: 0, top: 0 };
  const [x, y] = toScreen(unshifted, point);
  return { ...unshifted, left: left - x, top: top - y };
}

/** Carries what lies at one point of the screen to another, and magnifies it there. */
export const moved = (v: Viewport, from: Point, to: Point, factor = 1) =>
  pinned({ ...v, scale: v.scale * factor }, toWorld(v, from), to);

/** Returns the part of the screen that holds some bounds, at a height. */
export function extent(v: Viewport, b: Bounds, z = v.level): Area {
  const [left, top] = toScreen(v, [(b.west + b.east) / 2, (b.south + b.north) / 2], z);
  const [xx, xy, yx, yy] = axes(v);
  const [wide, deep] = [(b.east - b.west) * v.scale, (b.north - b.south) * v.scale];
  const width = Math.abs(xx) * wide + Math.abs(yx) * deep;
  const height = Math.abs(xy) * wide + Math.abs(yy) * deep;
  return { left: left - width / 2, top: top - height / 2, width, height };
}

export function fitted(v: Viewport, b: Bounds, area: Area, fill: number): Viewport {
  const { width, height } = extent(v, b);
  const scale = v.scale * fill * Math.min(area.width / width, area.height / height);
  return pinned({ ...v, scale }, [(b.west + b.east) / 2, (b.south + b.north) / 2], middle(area));
}

export const holds = (outer: Area, { left, top, width, height }: Area) =>
  left >= outer.left &&
  top >= outer.top &&
  left + width <= outer.left + outer.width &&
  top + height <= outer.top + outer.height;

/** Returns the greatest of 1, 2 and 5 times a power of ten that is no more than most. */
export function roundBelow(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}
