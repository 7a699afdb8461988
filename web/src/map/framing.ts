// What the map looks at: by itself the robot, until the operator moves it.

import { computed, effect, signal } from "@preact/signals";
import type { Point } from "../link/protocol";
import { draft, suggestion } from "../model/draft";
import { ground, hello, isRecording, state } from "../model/live";
import { around, type Bounds } from "../model/terrain";
import {
  type Area,
  apart,
  between,
  centred,
  fitted,
  middle,
  moved,
  roundBelow,
  shows,
  type Viewport,
} from "./viewport";

/** The room around the robot and its goal, in the robot's diameters. */
const MARGIN = 1.1;
/** The least that a fresh view spans, in the robot's diameters. */
const SURROUNDINGS = 8;
/** The share of the view that a recording's map takes, leaving it room to grow. */
const RECORDING_FILL = 0.86;
const SCALE_BAR_PX = 130;

export const viewport = signal<Viewport>({ scale: 100, left: 0, top: 0 });
export const following = signal(true);
/** The length of the scale bar, and the spacing of the grid, in metres. */
export const scaleStep = computed(() => roundBelow(SCALE_BAR_PX / viewport.value.scale));

/** The part of the map that no panel covers. */
let clear: Area = { left: 0, top: 0, width: 1, height: 1 };
/** Whether the viewport has been chosen for this robot and this window. */
const framed = signal(false);

// A server that has restarted may show another world, at another scale.
computed(() => `${hello.value?.name} ${hello.value?.world}`).subscribe(follow);

export function setClearArea(area: Area, windowChanged: boolean) {
  clear = area;
  if (windowChanged && following.value) framed.value = false;
}

export const clearMiddle = () => middle(clear);

export function move(from: Point, to: Point, factor = 1) {
  following.value = false;
  viewport.value = moved(viewport.value, from, to, factor);
}

export function zoom(factor: number) {
  if (isRecording.value) following.value = false;
  viewport.value = moved(viewport.value, clearMiddle(), clearMiddle(), factor);
}

export function follow() {
  framed.value = false;
  following.value = true;
}

function frame(bounds: Bounds, fill = 1) {
  viewport.value = fitted(bounds, clear, fill);
  framed.value = true;
}

function fitRecording(robot: Point) {
  const seen = ground.value?.terrain.bounds;
  if (!seen) return;
  const all = around([robot, [seen.west, seen.south], [seen.east, seen.north]], 0);
  if (!framed.value || !shows(viewport.peek(), all, clear)) frame(all, RECORDING_FILL);
}

// The view jumps only when the robot nears its edge: a map that holds still is
// easier to click on, and need not be drawn again for every pose.
function followRobot(robot: Point, diameter: number) {
  const body = around([robot], diameter / 2);
  if (framed.value && shows(viewport.peek(), body, clear)) return;

  const goal = draft.peek() ?? state.peek()?.goal ?? suggestion.peek();
  const target: Point = goal ? [goal.x, goal.y] : robot;
  if (framed.value) {
    const both = centred(viewport.peek(), between(robot, target), clear);
    viewport.value = shows(both, body, clear) ? both : centred(both, robot, clear);
  } else {
    const spare = (SURROUNDINGS * diameter - apart(robot, target)) / 2;
    frame(around([robot, target], Math.max(MARGIN * diameter, spare)));
  }
}

/** Keeps the robot in view, until the returned function is called. */
export function keepFramed(): () => void {
  return effect(() => {
    if (!following.value || !state.value || !hello.value) return;
    const { x, y } = state.value.pose;
    if (isRecording.value) fitRecording([x, y]);
    else followRobot([x, y], hello.value.robot.diameter);
  });
}

/** Brings a typed goal into view, if it is not. */
export function reveal(goal: Point) {
  if (!state.value || !hello.value || shows(viewport.value, around([goal], 0), clear)) return;
  const { x, y } = state.value.pose;
  frame(around([goal, [x, y]], MARGIN * hello.value.robot.diameter), 0.9);
}
