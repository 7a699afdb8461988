// One frame's place in another, on the ground plane.

import type { Placement, Position } from "../link/protocol";

/** Returns where a point of a frame lies in another, given the first frame's placement there. */
export function transformPlace({ x, y }: Position, by: Placement): Position {
  const [cos, sin] = [Math.cos(by.yaw), Math.sin(by.yaw)];
  return { x: by.x + cos * x - sin * y, y: by.y + sin * x + cos * y };
}

/** The inverse of transformPlace, for the placement of the world frame. */
export const intoWorld = ({ x, y }: Position, world: Placement): Position =>
  transformPlace({ x: x - world.x, y: y - world.y }, { x: 0, y: 0, yaw: -world.yaw });
