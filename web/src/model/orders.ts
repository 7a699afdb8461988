// What the operator can tell the robot to do.

import { signal } from "@preact/signals";
import { api } from "../link/api";
import type { Place } from "../link/protocol";
import { control, releaseControl } from "./control";
import { draft, propose } from "./draft";
import { hello } from "./live";
import { attempt } from "./notice";
import { applyParams } from "./params";

/** True while a goal is on its way to the robot. */
export const sending = signal(false);

/** Takes control, and returns the lease. Only a simulated robot is armed without being asked. */
export async function prepare(): Promise<string> {
  const lease = await control();
  await applyParams();
  if (hello.value?.source === "simulation") await api.arm(lease);
  return lease;
}

export async function go(goal: Place) {
  sending.value = true;
  const sent = await attempt("set off", async () => api.setGoal(await prepare(), goal));
  sending.value = false;
  if (sent && draft.value === goal) propose(null);
}

export const arm = () => attempt("arm", async () => api.arm(await control()));

export const pause = () => attempt("pause", api.pause);

export const resume = () => attempt("carry on", async () => api.resume(await prepare()));

export const cancelGoal = () => attempt("cancel the goal", api.cancelGoal);

export const endMission = () => attempt("end the mission", () => api.disarm().then(releaseControl));
