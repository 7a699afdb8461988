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

/** Takes control and drives to a goal. Only a simulated robot is armed without being asked. */
export async function go(goal: Place) {
  sending.value = true;
  const sent = await attempt("set off", async () => {
    const lease = await control();
    await applyParams();
    if (hello.value?.source === "simulation") await api.arm(lease);
    await api.setGoal(lease, goal);
  });
  sending.value = false;
  if (sent && draft.value === goal) propose(null);
}

export const arm = () => attempt("arm", async () => api.arm(await control()));

export const cancelGoal = () => attempt("cancel the goal", api.cancelGoal);

export const endMission = () => attempt("end the mission", () => api.disarm().then(releaseControl));
