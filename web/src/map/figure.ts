// A simple solid model of each kind of robot, sized to its outline and height.

import type { Point, Robot } from "../link/protocol";
import { boundsOf, ring } from "../model/shape";

/** Forward, left and up, in the robot's frame. */
export type Vector = readonly [number, number, number];

/** A convex solid. Each face's corners run anticlockwise, seen from outside. */
export interface Solid {
  paint: "shell" | "gear" | "sensor";
  faces: Vector[][];
}

/** Sweeps an anticlockwise polygon between its two ends, which `at` places. */
function extrude(paint: Solid["paint"], polygon: Point[], at: (corner: Point, end: 0 | 1) => Vector): Solid {
  const sides = polygon.map((from, n) => {
    const to = polygon[(n + 1) % polygon.length] ?? from;
    return [at(from, 0), at(to, 0), at(to, 1), at(from, 1)];
  });
  return { paint, faces: [polygon.map((p) => at(p, 1)), polygon.map((p) => at(p, 0)).reverse(), ...sides] };
}

const rectangle = (x: number, y: number, length: number, width: number): Point[] => [
  [x - length / 2, y - width / 2],
  [x + length / 2, y - width / 2],
  [x + length / 2, y + width / 2],
  [x - length / 2, y + width / 2],
];

const upright = (paint: Solid["paint"], plan: Point[], bottom: number, top: number) =>
  extrude(paint, plan, ([x, y], end) => [x, y, end ? top : bottom]);

/** A wheel or a track: its profile, as forward and up, given a width about a sideways position. */
const rolling = (profile: Point[], y: number, width: number) =>
  extrude("gear", profile, ([x, z], end) => [x, y + (end ? -width : width) / 2, z]);

/** A limb that runs up from one point to another. */
const limb = (from: Vector, to: Vector, thickness: number) =>
  extrude("gear", rectangle(0, 0, thickness, thickness), ([dx, dy], end) => {
    const [x, y, z] = end ? to : from;
    return [x + dx, y + dy, z];
  });

const SIDES = [1, -1];

/** Returns the parts of a robot's model. */
export function figureOf(robot: Robot): Solid[] {
  const { rear, front, right, left } = boundsOf(robot);
  // A disc's model is a box that fits inside it.
  const [length, width] = robot.footprint ? [front - rear, left - right] : [1.5 * front, 1.25 * front];
  const [x, y, height] = [(front + rear) / 2, (left + right) / 2, robot.height];
  const block = (paint: Solid["paint"], ahead: number, [long, wide]: Point, bottom: number, top: number) =>
    upright(paint, rectangle(x + ahead * length, y, long * length, wide * width), bottom, top);
  const head = (ahead: number, deck: number) => {
    const chin = Math.max(deck, height - 0.14 * length);
    return [
      block("gear", ahead, [0.05, 0.08], deck, chin),
      block("sensor", ahead, [0.14, 0.45], chin, height),
    ];
  };

  switch (robot.kind) {
    case "wheeled": {
      const radius = Math.min(0.17 * length, 0.3 * height);
      const axles = [rear, front].map((end) => x + Math.sign(end - x) * (length / 2 - radius));
      const wheel = (axle: number, side: number) =>
        rolling(ring([axle, radius], radius, 10), y + side * 0.42 * width, 0.16 * width);
      return [
        block("shell", 0, [1, 0.66], 0.6 * radius, 2.2 * radius),
        ...axles.flatMap((axle) => SIDES.map((side) => wheel(axle, side))),
        ...head(0.25, 2.2 * radius),
      ];
    }
    case "tracked": {
      const top = 0.4 * height;
      const profile = (
        [
          [-0.42, 0],
          [0.3, 0],
          [0.5, 0.7],
          [0.45, 1],
          [-0.45, 1],
          [-0.5, 0.5],
        ] as const
      ).map(([along, up]): Point => [x + along * length, up * top]);
      return [
        block("shell", -0.03, [0.8, 0.54], 0.3 * top, 1.4 * top),
        ...SIDES.map((side) => rolling(profile, y + side * 0.39 * width, 0.22 * width)),
        ...head(0.22, 1.4 * top),
      ];
    }
    case "humanoid":
      return [
        ...SIDES.map((side) => {
          const across = y + side * 0.22 * width;
          return limb([x, across, 0], [x, across, 0.5 * height], 0.25 * width);
        }),
        block("shell", 0, [0.4, 0.9], 0.5 * height, 0.85 * height),
        block("sensor", 0.05, [0.35, 0.4], 0.87 * height, height),
      ];
    default: {
      const sprawls = robot.kind === "hexapod";
      const [hip, deck] = sprawls ? [0.35 * height, 0.55 * height] : [0.55 * height, 0.8 * height];
      const leg = (ahead: number, side: number) => {
        const top: Vector = [x + ahead * length, y + side * 0.38 * width, hip];
        const foot: Vector = sprawls
          ? [x + 1.5 * ahead * length, y + side * 0.66 * width, 0]
          : [top[0], top[1], 0];
        const knee: Vector = [foot[0] - (sprawls ? 0 : 0.14 * length), foot[1], (sprawls ? 0.7 : 0.5) * hip];
        return [limb(foot, knee, 0.05 * length), limb(knee, top, 0.06 * length)];
      };
      const rows = sprawls ? [-0.28, 0, 0.28] : [-0.3, 0.32];
      return [
        block("shell", 0, [0.85, 0.66], hip, deck),
        ...rows.flatMap((ahead) => SIDES.flatMap((side) => leg(ahead, side))),
        ...head(0.34, deck),
      ];
    }
  }
}
