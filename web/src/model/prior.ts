// The prior map that the planner was given, if any.

import { computed, signal } from "@preact/signals";
import type { PriorPicture } from "../link/protocol";
import { sites } from "../link/sites";
import { newestOnly, pause } from "../link/throttle";
import { link, state } from "./live";

const RETRY_MS = 2000;

export const prior = signal<PriorPicture | null>(null);

const fetchPrior = newestOnly(async () => {
  if (link.peek() !== "live") return;
  try {
    const held = prior.peek()?.picture;
    const answer = (await sites.prior(held?.version ?? "")).prior;
    prior.value = answer?.picture && !answer.picture.png && held ? { ...answer, picture: held } : answer;
  } catch {
    await pause(RETRY_MS);
    fetchPrior();
  }
});

/** A prior map lasts as long as the world frame does. One that is placed by its coordinates moves with the fixes. */
export function keepPriorFresh() {
  computed(() => `${link.value} ${state.value?.frame}`).subscribe(() => fetchPrior());
  setInterval(
    () => state.peek()?.checks.some(({ code }) => code === "check_prior_map") && fetchPrior(),
    RETRY_MS,
  );
}
