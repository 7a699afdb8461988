// The site that the robot is in: whether it knows where, and the ground that is remembered there.

import { computed, signal } from "@preact/signals";
import type { Placement, Position, SitePicture } from "../link/protocol";
import { sites } from "../link/sites";
import { newestOnly, pause } from "../link/throttle";
import { robotLevel } from "./level";
import { link, state, ticks } from "./live";
import { intoWorld, transformPlace } from "./placement";
import { screen } from "./screen";

const PICTURE_PERIOD_MS = 5000;
/** After a fetch the page rests this many times as long as it took, which leaves a poor link to the stream. */
const PICTURE_REST = 5;

/** Empty until the run has a site. */
export const siteName = computed(() => state.value?.site?.name ?? "");
export const siteStatus = computed(() => state.value?.site?.status ?? null);
export const isSeeking = computed(() => siteStatus.value === "searching" || siteStatus.value === "lost");

/** Whether something is still in its site's own frame, and so not on the map. */
export const awaitsSite = (drawn: { frame: string }) => drawn.frame.startsWith("site-");

// Three numbers and not one object, so that a state that moves nothing draws nothing.
const world = (part: "x" | "y" | "yaw") => computed(() => state.value?.site?.world?.[part] ?? 0);
const [worldX, worldY, worldYaw] = [world("x"), world("y"), world("yaw")];

/** Until the robot is first localized, the frames are drawn as one. */
export const worldInSite = computed(
  (): Placement => ({ x: worldX.value, y: worldY.value, yaw: worldYaw.value }),
);
export const toWorld = (inSite: Position) => intoWorld(inSite, worldInSite.value);
export const toSite = (inWorld: Position) => transformPlace(inWorld, worldInSite.value);

/** The level on which the operator believes a robot to be that is searching or lost. */
export const believedLevel = signal<number | null>(null);
/** The level whose remembered ground is drawn. */
export const soughtLevel = computed(() => (isSeeking.value ? believedLevel.value : null) ?? robotLevel.value);
const floor = computed(() => siteName.value && `${soughtLevel.value} ${siteName.value}`);

const fetched = signal<{ site: string; picture: SitePicture | null } | null>(null);

/** The site's ground, if there is any to draw. */
export const remembered = computed(() =>
  fetched.value?.site === floor.value ? fetched.value.picture : null,
);

const fetchPicture = newestOnly(async () => {
  const [site, began] = [floor.peek(), performance.now()];
  if (!site || link.peek() !== "live" || screen.peek() !== "map" || document.hidden) return;
  const held = fetched.peek();
  const have = held?.site === site ? (held.picture?.version ?? "") : "";
  // After a failure, the next period tries again.
  const answer = await sites.picture(soughtLevel.peek(), have).catch(() => null);
  if (answer && answer.picture?.version !== have) fetched.value = { site, picture: answer.picture };
  await pause(PICTURE_REST * (performance.now() - began));
});

export function keepSiteFresh() {
  const period = ticks(PICTURE_PERIOD_MS);
  computed(() => [period.value, floor.value, link.value, screen.value]).subscribe(() => fetchPicture());
}
