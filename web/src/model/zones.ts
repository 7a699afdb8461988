// Drawing keep-out zones.

import { signal } from "@preact/signals";
import type { Place } from "../link/protocol";
import { type Sketch, tasks } from "../link/tasks";
import { control } from "./control";
import { attempt, notice } from "./notice";
import { frame } from "./saved";
import { type Tool, tool, wield } from "./tool";

/** Of the zone that is being drawn. */
export const corners = signal<Place[]>([]);
let drawnIn = "";
let saving = false;

async function finish() {
  const points = corners.value;
  if (points.length === 0) return wield(null);
  if (points.length < 3) {
    notice.value = "A zone needs at least three corners.";
    return;
  }
  if (saving) return;
  saving = true;
  const saved = await attempt("add the zone", async () => tasks.addZone(await control(), points, drawnIn));
  saving = false;
  if (saved && tool.value === drawingZone) wield(null);
}

export const drawingZone: Tool = {
  hint: "Pick the zone's corners",
  pick({ x, y }) {
    if (corners.value.length === 0) drawnIn = frame.value;
    corners.value = [...corners.value, { x, y }];
  },
  undo() {
    corners.value = corners.value.slice(0, -1);
  },
  finish,
  end() {
    corners.value = [];
  },
};

export const deleteZone = (zone: Sketch) =>
  attempt("remove the zone", async () => tasks.deleteZone(await control(), zone.id));
