// The list of waypoints that the operator is putting together.

import { computed, signal } from "@preact/signals";
import { floors } from "../link/floors";
import type { Annotation, Arrival, Pinned, Waypoint } from "../link/protocol";
import { tasks } from "../link/tasks";
import { propose } from "./draft";
import { hello } from "./live";
import { attempt } from "./notice";
import { prepare } from "./orders";
import { kept } from "./persisted";
import { frame, isAligned, lists } from "./saved";
import { wrapAngle } from "./shape";
import { siteName } from "./site";
import { endTeleop } from "./teleop";
import { setTool, type Tool } from "./tool";

interface Itinerary {
  name: string;
  /** Each keeps its identity as it moves in the list. */
  points: Waypoint[];
  /**
   * The world frame that the points were placed in. It is kept because the page may outlive a restart of
   * the server.
   */
  frame: string;
}

const EMPTY: Itinerary = { name: "", points: [], frame: "" };

export const itinerary = kept("waypoints", EMPTY);
/** The last unsaved list that another took the place of. */
export const displaced = kept<Itinerary | null>("displaced-waypoints", null);

/** The index of the waypoint whose heading and tolerances are shown, or −1. */
export const chosenWaypoint = signal(-1);

/** Whether no saved list has these waypoints. A site's lists shift a little whenever its frame is corrected. */
export const isUnsaved = computed(() => {
  const mine = itinerary.value.points;
  const slack = siteName.value ? (hello.value?.robot.diameter ?? 0) / 4 : 0.001;
  const turnSlack = siteName.value ? 0.015 : 0.001;
  const isNear = (a: Waypoint, b?: Waypoint) =>
    b &&
    Math.hypot(a.x - b.x, a.y - b.y) <= slack &&
    (a.yaw === undefined || b.yaw === undefined
      ? a.yaw === b.yaw
      : Math.abs(wrapAngle(a.yaw - b.yaw)) <= turnSlack) &&
    (a.tolerance ?? 0) === (b.tolerance ?? 0) &&
    (a.yaw_tolerance ?? 0) === (b.yaw_tolerance ?? 0);
  const isSame = ({ points }: Annotation) =>
    points.length === mine.length && points.every((at, i) => isNear(at, mine[i]));
  return mine.length > 0 && !lists.value.some(isSame);
});

export function editItinerary(change: Partial<Itinerary>) {
  itinerary.value = { ...itinerary.value, ...change };
}

export function addWaypoint({ x, y, pin }: Pinned) {
  const { points } = itinerary.value;
  if (points.length > 0 && !isAligned(itinerary.value)) return setTool(null);
  editItinerary({ points: [...points, { x, y, pin }], frame: frame.value });
  chosenWaypoint.value = points.length;
}

export function adjustWaypoint(change: Arrival) {
  const { points } = itinerary.value;
  editItinerary({ points: points.map((at, i) => (i === chosenWaypoint.value ? { ...at, ...change } : at)) });
}

export function removeWaypoint(index: number) {
  editItinerary({ points: itinerary.value.points.filter((_, i) => i !== index) });
  chosenWaypoint.value = -1;
}

export function moveWaypoint(from: number, to: number) {
  const points = [...itinerary.value.points];
  if (to < 0 || to >= points.length) return;
  points.splice(to, 0, ...points.splice(from, 1));
  editItinerary({ points });
  chosenWaypoint.value = to;
}

export const placingWaypoints: Tool = {
  hint: "Pick the waypoints in order",
  pick: addWaypoint,
  undo: () => removeWaypoint(itinerary.value.points.length - 1),
};

export function load({ name, points, frame, degrees }: Itinerary & Pick<Annotation, "degrees"> = EMPTY) {
  if (isUnsaved.value) displaced.value = itinerary.value;
  itinerary.value = {
    name,
    points: degrees ? points.map((at, i) => ({ ...at, pin: degrees[i] })) : points,
    frame,
  };
  chosenWaypoint.value = -1;
}

export function bringBack() {
  const list = displaced.value;
  displaced.value = null;
  if (list) load(list);
}

export function saveList() {
  const { name, points, frame } = itinerary.value;
  return attempt("save the list", () => tasks.saveList(name, points, frame));
}

export const deleteList = (list: Annotation) => attempt("delete the list", () => tasks.deleteList(list.id));

async function setOff(what: string, order: (lease: string) => Promise<unknown>) {
  if (!(await attempt(what, async () => order(await prepare())))) return;
  endTeleop();
  setTool(null);
  chosenWaypoint.value = -1;
  propose(null);
}

export function startTour() {
  const { points, frame } = itinerary.value;
  return setOff("set off", (lease) => tasks.tour(lease, points, frame));
}

export const returnByStairs = () => setOff("return home", floors.returnHome);
export const returnToStart = () => setOff("return to the start", tasks.returnToStart);
