// What a map shows: the robot now, or any other moment that someone can supply.

import { computed, type ReadonlySignal } from "@preact/signals";
import type { Anchor, Goal, Hello, Manoeuvres, Point, Pose, Position } from "../link/protocol";
import type { Tile } from "../link/tiles";
import { cameraColour } from "./colours";
import { draft, suggestion } from "./draft";
import { targetTrail } from "./follow";
import { isOnShownLevel } from "./level";
import { footprint, ground, hello, isRecording, manoeuvres, path, state, trail } from "./live";
import { dMax } from "./params";
import { prior } from "./prior";
import { isSeeking, remembered } from "./site";
import type { Terrain } from "./terrain";

export interface Moment {
  pose: Pose;
  truth?: Pose;
  /** The standard deviation of the position. */
  uncertainty?: number | null;
  goal?: (Pick<Goal, "x" | "y" | "status"> & { yaw?: number | null }) | null;
  /** The person who is followed. */
  follow?: { at: Position } | null;
}

export interface Scene {
  /** A terrain may change in place, if a new wrapper announces it. */
  ground: ReadonlySignal<{ terrain: Terrain } | null>;
  robot: ReadonlySignal<Hello["robot"] | null>;
  /** Null until the robot has a pose. */
  moment: ReadonlySignal<Moment | null>;
  path: ReadonlySignal<Point[]>;
  manoeuvres: ReadonlySignal<Manoeuvres>;
  trail: ReadonlySignal<Point[]>;
  targetTrail: ReadonlySignal<Point[]>;
  /** The ground that the camera maps, in the robot's frame. */
  footprint?: ReadonlySignal<Point[]>;
  /** Returns a cell's colour from the camera, as 0xRRGGBB. A scene without this has no such layer. */
  colours?(tile: Tile, i: number): number | null;
  /** What the legend calls the ground that is drawn under the terrain, if any is. */
  remembered?: ReadonlySignal<string | null>;
  /** Where the world frame lies on the Earth, or null until that is known. */
  anchor: ReadonlySignal<Anchor | null>;
  dMax: ReadonlySignal<number>;
  /** Whether the view fits all the ground, and does not follow the robot. */
  whole: ReadonlySignal<boolean>;
  /** A place to keep in view with the robot, if there is room. */
  interest?: ReadonlySignal<Position | null>;
}

/** Those in force, which an operator may have changed. */
const limits = computed(() => state.value?.limits);

/** The estimate of a robot that stands still jitters by less than this, in metres and in radians. */
const [JITTER, ANGULAR_JITTER] = [0.0005, 0.002];

let drawnPose: Pose | undefined;

/** Returns the pose that was last drawn, unless the robot has moved from it. */
function steadied(pose: Pose): Pose {
  const near = (part: keyof Pose, within: number) =>
    !!drawnPose && Math.abs(pose[part] - drawnPose[part]) < within;
  const stands =
    (["x", "y", "z"] as const).every((part) => near(part, JITTER)) &&
    (["roll", "pitch", "yaw"] as const).every((part) => near(part, ANGULAR_JITTER));
  if (!drawnPose || !stands) drawnPose = pose;
  return drawnPose;
}

const onThisLevel = <T extends { level?: number }>(goal?: T | null) =>
  goal && isOnShownLevel(goal) ? goal : null;

export const liveScene: Scene = {
  ground,
  robot: computed(() => {
    const robot = hello.value?.robot;
    return robot ? { ...robot, limits: { ...robot.limits, ...limits.value } } : null;
  }),
  moment: computed(() =>
    state.value?.located
      ? { ...state.value, pose: steadied(state.value.pose), goal: onThisLevel(state.value.goal) }
      : null,
  ),
  path,
  manoeuvres,
  trail,
  targetTrail,
  footprint,
  colours: cameraColour,
  remembered: computed(() => {
    if (remembered.value) return isSeeking.value ? "Site, not lined up" : "Remembered";
    return prior.value && "Prior map";
  }),
  anchor: computed(() => state.value?.geo?.anchor ?? null),
  dMax,
  whole: isRecording,
  interest: computed(
    () =>
      onThisLevel(draft.value) ??
      state.value?.follow?.at ??
      onThisLevel(state.value?.goal) ??
      suggestion.value,
  ),
};
