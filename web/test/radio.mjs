// A link between the browser and the server that can stall, as Wi-Fi does: it
// closes nothing, and delivers all that it kept back when it recovers.

import { once } from "node:events";
import { connect, createServer } from "node:net";

/** @param {string} server its URL */
export async function radio(server) {
  const { hostname, port } = new URL(server);
  /** @type {(() => void)[] | null} */
  let keptBack = null;
  const pass = (/** @type {() => void} */ deliver) => (keptBack ? keptBack.push(deliver) : deliver());
  /** @type {(from: import("node:net").Socket, to: import("node:net").Socket) => void} */
  const carry = (from, to) => {
    from.setNoDelay().unref();
    from.on("data", (data) => pass(() => to.write(data)));
    from.on("close", () => pass(() => to.end()));
    from.on("error", () => to.destroy());
  };
  const relay = createServer((near) => {
    const far = connect(Number(port), hostname);
    carry(near, far);
    carry(far, near);
  });
  await once(relay.listen(0, "127.0.0.1").unref(), "listening");
  return {
    origin: `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (relay.address()).port}`,
    stall() {
      keptBack = [];
    },
    recover() {
      for (const deliver of keptBack ?? []) deliver();
      keptBack = null;
    },
  };
}
