// Drawing keep-out zones.

import { computed } from "@preact/signals";
import type { Annotation, Pinned } from "../link/protocol";
import { tasks } from "../link/tasks";
import { control } from "./control";
import { attempt, notice } from "./notice";
import { kept } from "./persisted";
import { frame } from "./saved";
import { setTool, type Tool, tool } from "./tool";

const BLANK = { name: "", points: [] as Pinned[], frame: "", inside: false };

/** The zone that is being drawn. It stays until it is saved or discarded. */
export const outline = kept("zone", BLANK);
export const corners = computed(() => outline.value.points);
export const isDrawing = computed(() => tool.value === drawingZone || tool.value === typingZone);
let saving = false;

export function editZone(change: Partial<typeof BLANK>) {
  outline.value = { ...outline.value, ...change };
}

export function discardZone() {
  outline.value = BLANK;
  if (isDrawing.value) setTool(null);
}

async function finish() {
  const { name, points, frame, inside } = outline.value;
  if (points.length === 0) return setTool(null);
  if (points.length < 3) {
    notice.value = "A zone needs at least three corners.";
    return;
  }
  if (saving) return;
  saving = true;
  const saved = await attempt("add the zone", async () =>
    tasks.addZone(await control(), name, points, frame, inside),
  );
  saving = false;
  if (saved) discardZone();
}

export const drawingZone: Tool = {
  hint: "Pick the zone's corners",
  pick({ x, y, pin }: Pinned) {
    if (corners.value.length === 0) editZone({ frame: frame.value });
    editZone({ points: [...corners.value, { x, y, pin }] });
  },
  undo: () => editZone({ points: corners.value.slice(0, -1) }),
  finish,
};

export const typingZone: Tool = { ...drawingZone, typed: true };

export const deleteZone = (zone: Annotation) =>
  attempt("remove the zone", async () => tasks.deleteZone(await control(), zone.id));
