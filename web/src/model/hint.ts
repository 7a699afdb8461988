// Telling a robot that is searching or lost roughly where it is.

import { computed, signal } from "@preact/signals";
import type { Position } from "../link/protocol";
import { sites } from "../link/sites";
import { control } from "./control";
import { propose } from "./draft";
import { attempt } from "./notice";
import { frame } from "./saved";
import { isSeeking, soughtLevel, toSite } from "./site";
import { setTool, type Tool, tool } from "./tool";

/** The hint that this page gave in the present search, in the site frame. */
export const hinted = signal<Position | null>(null);

const hinting: Tool = {
  hint: "Pick roughly where the robot is",
  async pick(picked) {
    const [at, level] = [toSite(picked), soughtLevel.value];
    if (!(await attempt("give the hint", async () => sites.hint(await control(), { ...at, level })))) return;
    if (isSeeking.value) hinted.value = at;
    endHint();
  },
};

export const isHinting = computed(() => tool.value === hinting);

export function beginHint() {
  propose(null);
  setTool(hinting);
}

function endHint() {
  if (isHinting.peek()) setTool(null);
}

export function endHintsWithTheSearch() {
  computed(() => `${isSeeking.value} ${frame.value}`).subscribe(() => {
    hinted.value = null;
    endHint();
  });
}
