// What the side panel shows: one activity's sections, of which one is open at a time.

import { computed, signal } from "@preact/signals";
import { isFirstOpening } from "./scenarios";

export type Activity = "Drive" | "Plan" | "Review" | "Set up";

export const activity = signal<Activity>("Drive");

/** Whether a small screen shows the sections at all. */
export const unfolded = signal(false);

/** The section that the operator last opened in each activity, or null if they folded it. */
const chosen = signal<Partial<Record<Activity, string | null>>>({});

/** Until then, the most used is open. A newcomer sees the scenarios in place of the sliders. */
const usual = computed(() => ({
  Drive: isFirstOpening.value ? null : "Route",
  Plan: "Routines",
  Review: "Record and photos",
  "Set up": null,
}));

export const openSection = computed(() => ({ ...usual.value, ...chosen.value })[activity.value]);

/** Opens a section of the present activity, or with null folds the open one. */
export function chooseSection(name: string | null) {
  chosen.value = { ...chosen.value, [activity.value]: name };
}

/** Brings a section into view from anywhere. */
export function showSection(within: Activity, name: string) {
  activity.value = within;
  unfolded.value = true;
  chooseSection(name);
}
