// Importing places, waypoints and zones from a file: first a preview, and then the order to save it.

import { computed, signal } from "@preact/signals";
import { explain } from "../link/api";
import { type ImportedItem, type ImportOptions, maps } from "../link/maps";
import { control } from "./control";
import { attempt } from "./notice";

export type Reading =
  | { step: "reading" }
  | { step: "refused"; reason: string }
  | { step: "previewed" | "saving" | "saved"; items: ImportedItem[] };

export const chosen = signal<File | null>(null);
export const importOptions = signal<ImportOptions>({ points: "places", polygons: "zones" });
export const reading = signal<Reading | null>(null);

/** What the map shows of a file that has yet to be saved. */
export const previewedItems = computed(() =>
  reading.value?.step === "previewed" || reading.value?.step === "saving" ? reading.value.items : [],
);

export async function previewFile(file: File | null, change: Partial<ImportOptions> = {}) {
  chosen.value = file;
  importOptions.value = { ...importOptions.value, ...change };
  const mine: Reading | null = file && { step: "reading" };
  reading.value = mine;
  if (!file) return;
  const answer = await maps.previewImport(file, importOptions.value).then(
    ({ items }): Reading => ({ step: "previewed", items }),
    (error): Reading => ({ step: "refused", reason: explain(error) }),
  );
  if (reading.value === mine) reading.value = answer;
}

export async function saveImport() {
  const [file, before] = [chosen.value, reading.value];
  if (!file || before?.step !== "previewed") return;
  reading.value = { ...before, step: "saving" };
  const saved = await attempt("import the file", async () => {
    const { items } = await maps.import(await control(), file, importOptions.value);
    reading.value = { step: "saved", items };
  });
  if (!saved) reading.value = before;
}
