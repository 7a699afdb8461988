// Which screen is open, from the address, so that links and Back work.

import { signal } from "@preact/signals";

export const screens = { map: "#/", missions: "#/missions" } as const;

const fromAddress = () => (location.hash === screens.missions ? "missions" : "map");

export const screen = signal<keyof typeof screens>(fromAddress());

addEventListener("hashchange", () => {
  screen.value = fromAddress();
});
