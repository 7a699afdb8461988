// Looking at a flight of stairs, and the orders of a climb or a descent.

import { computed, effect, signal } from "@preact/signals";
import { explain } from "../link/api";
import type { Climb, Flight, FlightEntry, Look, Way } from "../link/protocol";
import { stairs } from "../link/stairs";
import { pause } from "../link/throttle";
import { draft, propose } from "./draft";
import { hello, isViewer, state } from "./live";
import { attempt } from "./notice";
import { prepare } from "./orders";

/** The least rest between two looks. On a slow link it is longer, so the stream keeps its share. */
const REST_MS = 400;

/** The way that the operator is asked to confirm, or null. */
export const confirmingClimb = signal<Way | null>(null);
export const look = signal<Look | null>(null);

/** The flights that have an end on the robot's floor. */
export const flightsHere = computed(() =>
  (state.value?.flights ?? []).filter((flight): flight is Flight & { entry: FlightEntry } => !!flight.entry),
);

const ENDS: Climb["stage"][] = ["on_top", "at_foot", "at_bottom"];

/** The climb or descent that is under way, or has stopped and still needs the operator. */
export const openClimb = computed(() => {
  const now = state.value;
  if (!now?.stairs || ENDS.includes(now.stairs.stage)) return null;
  // A robot that has stopped short of the flight may be given a goal.
  const movedOn = now.mode === "idle" || (now.stairs.stage === "halted" && draft.value);
  return now.stairs.on_flight || !movedOn ? now.stairs : null;
});

export async function take(way: Way) {
  const doing = way === "up" ? "climb" : "descend";
  if (await attempt(doing, async () => stairs.take(await prepare(), way))) confirmingClimb.value = null;
}

/** Offers the descent if the robot faces an edge, and otherwise the climb. */
export async function considerStairs() {
  const down = await stairs.look("down").catch(() => null);
  confirmingClimb.value = down?.refusal === "" ? "down" : "up";
}

/** The place before the flight that the operator has picked on the map. */
const picked = signal<FlightEntry | null>(null);

export function approach(entry: FlightEntry) {
  propose({ x: entry.x, y: entry.y, yaw: entry.yaw });
  picked.value = entry;
}

export const reverse = () => attempt("reverse", async () => stairs.reverse(await prepare()));

export const abort = () => attempt("abort", stairs.abort);

async function keepLooking(way: Way, ended: AbortSignal) {
  while (!ended.aborted) {
    const asked = performance.now();
    if (!document.hidden) {
      const seen = await stairs
        .look(way)
        .catch((error): Look => ({ refusal: explain(error), accepted: 0, rejected: 0, size: null }));
      if (!ended.aborted) look.value = seen;
    }
    await pause(Math.max(REST_MS, 2 * (performance.now() - asked)));
  }
}

export function keepLookFresh() {
  const wanted = computed(() => {
    if (isViewer.value) return null;
    // A descent uses no picture once it is under way.
    if (openClimb.value) return openClimb.value.direction === "up" ? "up" : null;
    return confirmingClimb.value;
  });
  effect(() => {
    if (!wanted.value) return;
    const looking = new AbortController();
    void keepLooking(wanted.value, looking.signal);
    return () => {
      looking.abort();
      look.value = null;
    };
  });
  // A draft goal or a change of robot cancels the confirmation.
  computed(() => [draft.value, hello.value]).subscribe(() => {
    confirmingClimb.value = null;
  });
  // The flight is offered once the robot stands before it.
  effect(() => {
    const [entry, goal] = [picked.value, state.value?.goal];
    const NEAR = 0.01;
    if (!entry || draft.value || goal?.status !== "reached") return;
    if (Math.hypot(goal.x - entry.x, goal.y - entry.y) > NEAR) return;
    picked.value = null;
    confirmingClimb.value = entry.direction;
  });
}
