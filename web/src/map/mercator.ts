// Where the world frame lies on a web map, whose x and y run from 0 to 1, eastwards and southwards.

import type { Anchor, Point } from "../link/protocol";

const RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 0.00669437999014;
const DEGREE = Math.PI / 180;

/** It is right to the second order in the distance from the origin, which is a millimetre at 2 km. */
export function onWebMap({ origin, heading }: Anchor, [x, y]: Point): Point {
  const [sin, cos] = [Math.sin(heading), Math.cos(heading)];
  const [east, north] = [x * sin - y * cos, x * cos + y * sin];
  const start = origin.lat * DEGREE;
  const squeeze = 1 - ECCENTRICITY_SQUARED * Math.sin(start) ** 2;
  const across = RADIUS / Math.sqrt(squeeze) + origin.alt;
  const along = (RADIUS * (1 - ECCENTRICITY_SQUARED)) / squeeze ** 1.5 + origin.alt;
  const lat = start + (north - (east * east * Math.tan(start)) / (2 * across)) / along;
  const lon = origin.lon * DEGREE + east / (across * Math.cos(lat));
  return [0.5 + lon / (2 * Math.PI), 0.5 - Math.asinh(Math.tan(lat)) / (2 * Math.PI)];
}

/** Returns how many metres apart two anchors put the ground within some reach of a point, at most. */
export function shift(from: Anchor, to: Anchor, at: Point, reach: number): number {
  const [[x0, y0], [x1, y1]] = [onWebMap(from, at), onWebMap(to, at)];
  const parallel = 2 * Math.PI * RADIUS * Math.cos(to.origin.lat * DEGREE);
  return (
    Math.hypot(x1 - x0, y1 - y0) * parallel + 2 * reach * Math.abs(Math.sin((to.heading - from.heading) / 2))
  );
}
