// The server's routes. The cookie from the printed link signs each request.

import type { Blockage, Destination, Params, Preview, Problem, State } from "./protocol";

export const API = "/api/v1";
const TIMEOUT_MS = 15_000;

/** An error response from the server, with its status and reason. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    reason: string,
    /** The values that would have been taken, if a limit was out of range. */
    readonly range?: Problem["range"],
  ) {
    super(reason);
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}

/** Whether an error may be transient, so that a retry could succeed. */
export const isTransient = (error: unknown) =>
  !(error instanceof ApiError) || error.status >= 500 || [401, 429].includes(error.status);

/** Says why a request failed, in an operator's words. */
export function explain(error: unknown): string {
  return error instanceof ApiError ? error.message : "the server did not answer";
}

interface Options {
  /** A file goes as it is, and anything else as JSON. */
  body?: object;
  lease?: string;
  timeoutMs?: number;
}

export async function request<T = void>(method: string, path: string, options: Options = {}): Promise<T> {
  const { body, lease, timeoutMs = TIMEOUT_MS } = options;
  const type = body instanceof Blob ? "application/octet-stream" : "application/json";
  const response = await fetch(API + path, {
    method,
    headers: { ...(body && { "Content-Type": type }), ...(lease && { "Cairn-Lease": lease }) },
    body: body instanceof Blob ? body : body && JSON.stringify(body),
    signal: AbortSignal.timeout(timeoutMs),
  });
  const json = response.headers.get("Content-Type")?.includes("json");
  const answer = await (json ? response.json() : response.text());
  if (!response.ok) {
    throw new ApiError(
      response.status,
      answer.detail ?? `the server answered ${response.status}`,
      answer.range,
    );
  }
  return answer;
}

const goalBody = ({ x, y, yaw, tolerance, yaw_tolerance, place, pin, level, stairs }: Destination) =>
  place ? { place, stairs } : { ...(pin ?? { x, y }), yaw, tolerance, yaw_tolerance, level, stairs };

export const api = {
  state: () => request<State>("GET", "/state", { timeoutMs: 5000 }),
  takeControl: (force: boolean) => request<{ lease: string }>("POST", "/control", { body: { force } }),
  renewControl: (lease: string) => request("PUT", "/control", { lease, timeoutMs: 2000 }),
  releaseControl: (lease: string) => request("DELETE", "/control", { lease }),
  arm: (lease: string) => request("POST", "/arm", { lease }),
  disarm: () => request("POST", "/disarm"),
  stop: () => request("POST", "/estop", { timeoutMs: 2000 }),
  releaseStop: (lease: string) => request("DELETE", "/estop", { lease }),
  pause: () => request("POST", "/pause"),
  resume: (lease: string) => request("POST", "/resume", { lease }),
  setGoal: (lease: string, goal: Destination) => request("PUT", "/goal", { lease, body: goalBody(goal) }),
  cancelGoal: () => request("DELETE", "/goal"),
  blockage: () => request<{ blockage: Blockage | null }>("GET", "/goal/blockage"),
  setParams: (lease: string, params: Params) => request("PATCH", "/params", { lease, body: params }),
  preview: (goal: Destination, params: Params | null) =>
    request<Preview>("POST", "/preview", { body: { ...goalBody(goal), ...params } }),
};
