// Foxglove's reference server. reference_server_test.go drives it with a line of JSON
// for each order and each report.
import { createInterface } from "node:readline";
import protocol from "@foxglove/ws-protocol";
import { WebSocketServer } from "ws";

const report = (what) => console.log(JSON.stringify(what));
const server = new protocol.FoxgloveServer({ name: "test", capabilities: ["clientPublish", "services"], supportedEncodings: [process.argv[2]] });
server.on("error", (error) => report({ error: String(error) }));
server.on("message", ({ channel, data }) =>
  report({ channel, data: Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString("base64") }),
);

const responses = new Map();
server.on("serviceCallRequest", (request, connection) => {
  const { buffer, byteOffset, byteLength } = request.data;
  report({ data: Buffer.from(buffer, byteOffset, byteLength).toString("base64") });
  const data = new DataView(Uint8Array.from(responses.get(request.serviceId)).buffer);
  server.sendServiceCallResponse({ ...request, data }, connection);
});

const sockets = new WebSocketServer({ host: "127.0.0.1", port: 0, handleProtocols: (offered) => server.handleProtocols(offered) });
sockets.on("listening", () => report({ port: sockets.address().port }));
sockets.on("connection", (socket) => server.handleConnection(socket, "cairn"));

const ids = new Map();
for await (const line of createInterface({ input: process.stdin })) {
  const { add, remove, topic, data, service, response = "" } = JSON.parse(line);
  if (service) responses.set(server.addService({ ...service, requestSchema: "", responseSchema: "" }), Buffer.from(response, "base64"));
  if (add) ids.set(add.topic, server.addChannel(add));
  if (remove) server.removeChannel(ids.get(remove));
  if (data) server.sendMessage(ids.get(topic), 1000_000_000_000n, Buffer.from(data, "base64"));
}
process.exit();
