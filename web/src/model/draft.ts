// The goal that the operator is considering, and the route that it would take.

import { batch, computed, effect, signal } from "@preact/signals";
import { api, explain, refused } from "../link/api";
import { newestOnly } from "../link/pace";
import type { Place, Preview } from "../link/protocol";
import { controller } from "./control";
import { ground, hello, isStopped, isViewer, link, state } from "./live";
import { forgetChoice, params } from "./params";

const REST_MS = 80;
const REFRESH_MS = 1500;

export const draft = signal<Place | null>(null);
/** Null until the first answer for this draft. */
export const preview = signal<Preview | null>(null);

/** A first goal for a newcomer, until there has been one. */
export const suggestion = computed(() =>
  draft.value || state.value?.goal || isViewer.value ? null : (hello.value?.suggested_goal ?? null),
);

/** Whether the sliders would change nothing that is this operator's to change. */
export const onlyWatching = computed(
  () => isViewer.value || (controller.value === "another" && !draft.value),
);

export function propose(place: Place | null) {
  if (isViewer.value) return; // planning costs the robot time
  batch(() => {
    draft.value = place && { x: place.x, y: place.y };
    preview.value = null;
  });
}

/** The map as it was at the last question. */
let plannedOn = ground.peek();
/** False while a question is out, and after one that no new map could make acceptable. */
let worthAsking = false;

const plan = newestOnly(async () => {
  const goal = draft.peek();
  if (!goal) return;
  worthAsking = false;
  let unacceptable = false;
  plannedOn = ground.peek();
  const answer = await api.preview(goal, params.peek()).catch((error): Preview => {
    unacceptable = refused(error, 422);
    return { reachable: false, reason: explain(error) };
  });
  worthAsking = !unacceptable;
  if (draft.peek() === goal) preview.value = answer;
}, REST_MS);

export function keepPreviewFresh() {
  const question = computed(() => draft.value && [params.value, isStopped.value, link.value]);
  question.subscribe(() => plan());
  setInterval(() => {
    if (worthAsking && !document.hidden && link.value === "live" && ground.value !== plannedOn) plan();
  }, REFRESH_MS);
  effect(() => {
    if (onlyWatching.value) forgetChoice();
  });
}
