// The robot's place on the Earth, and its receiver.

import { computed } from "@preact/signals";
import { earth } from "../link/earth";
import type { Receiver } from "../link/protocol";
import { control } from "./control";
import type { Tone } from "./format";
import { state } from "./live";
import { attempt } from "./notice";

export const isPlaced = computed(() => !!state.value?.geo);

export const RECEIVER: Record<Receiver["status"], { tone: Tone; word: string; why: string }> = {
  rtk: { tone: "good", word: "RTK", why: "Its fixes are good to centimetres." },
  differential: {
    tone: "good",
    word: "differential",
    why: "Its fixes are corrected, but not to centimetres.",
  },
  plain: { tone: "good", word: "plain fix", why: "Its fixes are good to a few metres." },
  jumped: { tone: "warning", word: "jumped", why: "Its fixes have jumped from the track, and are left out." },
  no_fix: { tone: "warning", word: "no fix", why: "It sees too few satellites." },
  silent: { tone: "warning", word: "silent", why: "It is sending nothing." },
};

/** Places the site by two of its places, each with its coordinates as they were typed. */
export const placeSite = (points: { place: string; text: string }[]) =>
  attempt("place the site", async () => {
    const known = points.map(async ({ place, text }) => {
      const { lat, lon } = await earth.read(text, false);
      return { place, lat, lon };
    });
    await earth.placeSite(await control(), await Promise.all(known));
  });

export const unplaceSite = () => attempt("undo the placing", async () => earth.unplaceSite(await control()));
