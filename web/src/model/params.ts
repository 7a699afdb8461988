// d_max and β, as the operator's sliders have them.

import { computed, effect, signal } from "@preact/signals";
import { api } from "../link/api";
import { newestOnly } from "../link/pace";
import type { Params } from "../link/protocol";
import { control, controller } from "./control";
import { isUnderWay, state } from "./live";
import { attempt } from "./notice";

const REST_MS = 100;

/** What the operator has chosen and the robot may not have yet. It outranks the stream. */
const chosen = signal<Params | null>(null);
/** The last choice that the server accepted. */
const accepted = signal<Params | null>(null);

const current = (name: keyof Params) => computed(() => (chosen.value ?? state.value?.params)?.[name] ?? 0);
export const dMax = current("d_max");
export const beta = current("beta");
export const params = computed<Params>(() => ({ d_max: dMax.value, beta: beta.value }));

/** Gives the robot the operator's choice, if there is one. */
export async function applyParams() {
  const sending = chosen.value;
  if (!sending) return;
  await api.setParams(await control(), sending);
  accepted.value = sending;
}

const applySoon = newestOnly(async () => {
  if (!(await attempt("change the route settings", applyParams))) forgetChoice();
}, REST_MS);

/** Changes a setting. It reaches a robot that is under way at once, and any other with the next Go. */
export function choose(change: Partial<Params>) {
  chosen.value = { ...params.value, ...change };
  if (controller.value === "you" || (controller.value === "nobody" && isUnderWay.value)) applySoon();
}

export function forgetChoice() {
  chosen.value = null;
}

// Only when the stream echoes the newest choice may it move the sliders again.
effect(() => {
  const [mine, robot] = [chosen.value, state.value?.params];
  if (mine && mine === accepted.value && mine.d_max === robot?.d_max && mine.beta === robot.beta) {
    forgetChoice();
  }
});
