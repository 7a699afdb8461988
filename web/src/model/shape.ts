// A robot's outline and steering, as the server describes them.

import type { Point, Position, Robot } from "../link/protocol";

const DISC_SIDES = 32;

/** Returns the corners of a regular polygon about a point, anticlockwise. */
export const ring = ([x, y]: Point, radius: number, sides: number) =>
  Array.from({ length: sides }, (_, n): Point => {
    const angle = (2 * Math.PI * n) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

/** Returns the robot's outline in its own frame, anticlockwise. */
export const outlineOf = (robot: Robot): readonly Point[] =>
  robot.footprint?.polygon ?? ring([0, 0], robot.diameter / 2, DISC_SIDES);

/** Returns the box that holds the outline, in the robot's own frame. */
export function boundsOf(robot: Robot) {
  const outline = outlineOf(robot);
  const [xs, ys] = [outline.map(([x]) => x), outline.map(([, y]) => y)];
  return { rear: Math.min(...xs), front: Math.max(...xs), right: Math.min(...ys), left: Math.max(...ys) };
}

/** Returns the robot's length or its width, whichever is greater. A car's diameter is nearly twice that. */
export function sizeOf(robot: Robot) {
  const { rear, front, right, left } = boundsOf(robot);
  return Math.max(front - rear, left - right);
}

/** Returns where points of the robot's frame lie in the world, with the robot at a pose. */
export function placed(points: readonly Point[], { x, y, yaw }: Position & { yaw: number }) {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return points.map(([a, b]): Point => [x + a * cos - b * sin, y + a * sin + b * cos]);
}

export const wrapAngle = (angle: number) => Math.atan2(Math.sin(angle), Math.cos(angle));

/** Turns the heading of a goal that has one. */
export const turnedBy = <Goal extends { yaw?: number | null }>(goal: Goal, angle: number): Goal =>
  typeof goal.yaw === "number" ? { ...goal, yaw: wrapAngle(goal.yaw + angle) } : goal;
