// The API as a user's script calls it, with no browser.

import assert from "node:assert/strict";
import { until } from "./waiting.mjs";

/**
 * Returns a function that calls the API. Only a refusal's answer has a status.
 * @param {string} link that the server printed
 */
export function caller(link) {
  const [origin, token] = link.split("/link/");
  /** @param {string} request as "METHOD /path" */
  return async (request, body = {}, lease = "") => {
    const [method, path] = request.split(" ");
    const response = await fetch(`${origin}/api/v1${path}`, {
      method,
      headers: { Authorization: `Bearer ${token}`, "Cairn-Lease": lease },
      body: method === "GET" ? undefined : JSON.stringify(body),
    });
    return JSON.parse((await response.text()) || "{}");
  };
}

/**
 * Returns a function that takes control, gives one order and gives control up again.
 * @param {string} link that the server printed
 */
export function commander(link) {
  const call = caller(link);
  /** @param {string} request as "METHOD /path" */
  return async (request, body = {}) => {
    const answer = await until(`${request} is not refused`, async () => {
      const { lease } = await call("POST /control", { force: true });
      const answer = await call(request, body, lease);
      await call("DELETE /control", {}, lease);
      return answer.status !== 409 && answer;
    });
    assert.ok(!(answer.status >= 400), answer.detail);
    return answer;
  };
}

/**
 * Returns a function that gives orders, and keeps control for as long as they keep coming.
 * @param {string} link that the server printed
 */
export function driver(link) {
  const call = caller(link);
  let lease = "";
  /** @param {string} request as "METHOD /path" */
  return async (request, body = {}) => {
    if ((await call("PUT /control", {}, lease)).status)
      ({ lease } = await call("POST /control", { force: true }));
    return call(request, body, lease);
  };
}
