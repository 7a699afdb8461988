/**
 * Returns a function that calls the API as a user's script would, with no browser.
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
    return response.json();
  };
}
