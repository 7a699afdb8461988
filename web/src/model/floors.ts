// The levels that the robot knows of, the flights that a route takes, and the ground of a level that the robot is not on.

import { computed, signal } from "@preact/signals";
import { explain } from "../link/api";
import { floors } from "../link/floors";
import type { LevelView } from "../link/protocol";
import { newestOnly } from "../link/throttle";
import { draft, preview } from "./draft";
import { chosenLevel, robotLevel, showLevel } from "./level";
import { link, state } from "./live";
import { setTool, tool } from "./tool";

/** The highest first, as on a lift's buttons. */
export const levels = computed(() => state.value?.levels.toReversed() ?? []);
export const links = computed(() => state.value?.links ?? []);

/** The flights of the route that is previewed, or else of the one that is being driven. */
export const legs = computed(() =>
  draft.value ? (preview.value?.reachable && preview.value.legs) || [] : (state.value?.legs ?? []),
);

const fetched = signal<{ level: number; view?: LevelView; failure?: string } | null>(null);

/** What is known of the chosen level. Null until the server has answered. */
export const otherFloor = computed(() => (fetched.value?.level === chosenLevel.value ? fetched.value : null));

const fetchFloor = newestOnly(async () => {
  const level = chosenLevel.peek();
  if (level === null || link.peek() !== "live") return;
  fetched.value = await floors.view(level).then(
    (view) => ({ level, view }),
    (error) => ({ level, failure: explain(error) }),
  );
});

export function keepFloorsFresh() {
  const changes = () => [chosenLevel.value, link.value, state.value?.revision, state.value?.site?.loops];
  computed(() => changes().join()).subscribe(() => fetchFloor());
  // A tool works on the robot's level, so each ends the other.
  chosenLevel.subscribe((level) => level !== null && setTool(null));
  tool.subscribe((active) => active && showLevel(robotLevel.peek()));
  computed(() => `${robotLevel.value} ${state.value?.frame}`).subscribe(() => {
    chosenLevel.value = null;
  });
}
