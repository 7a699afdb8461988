// The routes for levels other than the robot's, as docs/floors.md describes them.

import { request } from "./api";
import type { LevelView } from "./protocol";

const PICTURE_TIMEOUT_MS = 60_000;

export const floors = {
  view: (level: number) => request<LevelView>("GET", `/levels/${level}`, { timeoutMs: PICTURE_TIMEOUT_MS }),
  returnHome: (lease: string) => request("POST", "/return", { lease, body: { stairs: true } }),
};
