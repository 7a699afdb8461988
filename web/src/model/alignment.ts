// Bringing what was drawn before a restart onto the present map.

import { signal } from "@preact/signals";
import type { Placement } from "../link/protocol";
import { tasks } from "../link/tasks";
import { control } from "./control";
import { propose } from "./draft";
import { attempt } from "./notice";
import { transformPlace } from "./placement";
import { frame } from "./saved";
import { turnedBy } from "./shape";
import { awaitsSite, siteStatus } from "./site";
import { setTool, type Tool, tool } from "./tool";
import { editItinerary, itinerary } from "./waypoints";

/** The earlier frame that is being aligned, and where the operator has it so far. */
export const alignment = signal<({ frame: string } & Placement) | null>(null);

export function adjust(change: Partial<Placement>) {
  if (alignment.value) alignment.value = { ...alignment.value, ...change };
}

const placing: Tool = {
  hint: "Pick where the robot started then",
  pick({ x, y }) {
    adjust({ x, y });
    setTool(aiming);
  },
};

const aiming: Tool = {
  hint: "Pick a place that it faced",
  pick({ x, y }) {
    const from = alignment.value;
    if (from) adjust({ yaw: Math.atan2(y - from.y, x - from.x) });
    setTool(null);
  },
};

export const pickPlacement = () => setTool(placing);

export function beginAlignment(earlier: string) {
  alignment.value = { frame: earlier, x: 0, y: 0, yaw: 0 };
  propose(null);
  pickPlacement();
}

export function endAlignment() {
  alignment.value = null;
  if (tool.value === placing || tool.value === aiming) setTool(null);
}

/** A fix brings the site's own zones and lists onto the map, and leaves nothing of them to align. */
export function endAlignmentWithTheSearch() {
  siteStatus.subscribe((status) => {
    const by = alignment.peek();
    if (status === "localized" && by && awaitsSite(by)) endAlignment();
  });
}

export async function applyAlignment() {
  if (!alignment.value) return;
  const { frame: earlier, ...by } = alignment.value;
  if (!(await attempt("align them", async () => tasks.align(await control(), earlier, by)))) return;
  endAlignment();
  const { points, frame: placedIn } = itinerary.value;
  if (placedIn === earlier)
    editItinerary({
      points: points.map((point) => ({ ...turnedBy(point, by.yaw), ...transformPlace(point, by) })),
      frame: frame.value,
    });
}
