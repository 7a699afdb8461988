// The goal that the operator is considering, and the route that it would take.

import { computed, effect, signal } from "@preact/signals";
import { api, explain, hasStatus, isTransient } from "../link/api";
import type { Arrival, Destination, Goal, Position, Preview, RouteFigures } from "../link/protocol";
import { newestOnly } from "../link/throttle";
import { controller } from "./control";
import { onLevel } from "./level";
import { ground, hello, isStopped, isUnderWay, isViewer, link, state } from "./live";
import { forgetChoice, hasUnappliedParams, params } from "./params";

const REST_MS = 80;
const REFRESH_MS = 1500;

export const draft = signal<Destination | null>(null);
/** The goal to preview: the draft, or else the robot's own while other settings are tried. */
export const previewed = computed<Destination | null>(
  () => draft.value ?? (hasUnappliedParams.value && isUnderWay.value ? ownGoal.value : null),
);

/** Returns the order that would give a goal again. */
export const orderFor = ({ x, y, yaw, tolerance, yaw_tolerance, level }: Goal): Destination =>
  onLevel({ x, y, yaw: yaw ?? undefined, tolerance, yaw_tolerance }, level);

const reportedGoal = computed(() => state.value?.goal);
const ownGoal = computed(() => (reportedGoal.value ? orderFor(reportedGoal.value) : null));

const answered = signal<{ goal: Position; route: Preview; usual: RouteFigures | null } | null>(null);
const current = computed(() => (answered.value?.goal === previewed.value ? answered.value : null));

/** Null until the first answer for this goal. */
export const preview = computed(() => current.value?.route ?? null);
/** Whether the preview request failed, which says nothing about whether there is a route. */
export const unanswered = computed(() => preview.value?.reachable === false && !!preview.value.unanswered);
/** The route to that goal by the robot's own settings, if it is known. */
export const baselineRoute = computed(() => current.value?.usual ?? null);

/** A first goal for a newcomer, until the robot has something to do. */
export const suggestion = computed(() => {
  const busy = state.value?.goal || state.value?.follow || state.value?.stairs;
  return draft.value || busy || isViewer.value ? null : (hello.value?.suggested_goal ?? null);
});

/**
 * Whether the sliders are read-only: for a viewer, or while another operator has control and there is no
 * draft goal.
 */
export const paramsReadOnly = computed(
  () => isViewer.value || (controller.value === "another" && !draft.value),
);

export function propose(goal: Destination | null) {
  if (isViewer.value) return; // planning costs the robot time
  draft.value = goal && { ...goal };
}

/** Changes how the robot is to arrive at the draft. A place then stays as it is, and the draft is a plain goal. */
export function adjustDraft(change: Arrival) {
  if (draft.value) propose({ ...draft.value, ...change, place: undefined });
}

/** The map as it was at the last preview request. */
let plannedOn = ground.peek();
/**
 * False while a preview request is pending, and after one that was rejected as invalid, which no new map
 * can change.
 */
let shouldReplan = false;

const plan = newestOnly(async () => {
  const [goal, tried] = [previewed.peek(), hasUnappliedParams.peek()];
  if (!goal) return;
  shouldReplan = false;
  let unacceptable = false;
  plannedOn = ground.peek();
  const route = await api.preview(goal, params.peek()).catch((error): Preview => {
    unacceptable = hasStatus(error, 422);
    return { reachable: false, reason: explain(error), unanswered: isTransient(error) };
  });
  shouldReplan = !unacceptable;
  answered.value = { goal, route, usual: current.peek()?.usual ?? null };
  // Plan the baseline again too, or a change in the map would look like an effect of the sliders.
  const usual = tried ? await api.preview(goal, null).catch(() => null) : route;
  answered.value = { goal, route, usual: usual?.reachable ? usual : null };
}, REST_MS);

export function keepPreviewFresh() {
  const question = computed(() => previewed.value && [params.value, isStopped.value, link.value]);
  question.subscribe(() => plan());
  setInterval(() => {
    const outdated = ground.value !== plannedOn || unanswered.value;
    if (shouldReplan && !document.hidden && link.value === "live" && outdated) plan();
  }, REFRESH_MS);
  effect(() => {
    if (paramsReadOnly.value) forgetChoice();
  });
}
