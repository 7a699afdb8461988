// The routes of stairs.

import { request } from "./api";
import type { Look, Way } from "./protocol";

export const stairs = {
  look: (direction: Way) => request<Look>("GET", `/behaviors/stairs?direction=${direction}`),
  take: (lease: string, direction: Way) =>
    request("POST", "/behaviors/stairs", { lease, body: { direction } }),
  reverse: (lease: string) => request("POST", "/behaviors/stairs/reverse", { lease }),
  abort: () => request("DELETE", "/behaviors"),
};
