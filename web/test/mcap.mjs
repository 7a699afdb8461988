// Decodes every message of an MCAP file with Foxglove's libraries, and prints the
// count of each topic. Run as: node mcap.mjs FILE

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { decompress } from "fzstd";

// These two have no entry that Node can import.
const require = createRequire(import.meta.url);
const { parse } = require("@foxglove/rosmsg");
const { MessageReader } = require("@foxglove/rosmsg2-serialization");

const file = readFileSync(process.argv[2] ?? "");
const decompressHandlers = { zstd: (/** @type {Uint8Array} */ packed) => decompress(packed) };

const log = await McapIndexedReader.Initialize({
  decompressHandlers,
  readable: {
    size: async () => BigInt(file.length),
    read: async (offset, size) => file.subarray(Number(offset), Number(offset + size)),
  },
});
assert.equal(log.header.profile, "ros2");
const readers = new Map(
  [...log.schemasById].map(([id, { data }]) => [
    id,
    new MessageReader(parse(new TextDecoder().decode(data), { ros2: true })),
  ]),
);
/** @type {Record<string, number>} */
const counts = {};
for await (const { channelId, data } of log.readMessages({ validateCrcs: true })) {
  const channel = log.channelsById.get(channelId);
  const reader = readers.get(channel?.schemaId ?? 0);
  assert.ok(channel && reader);
  reader.readMessage(data);
  counts[channel.topic] = (counts[channel.topic] ?? 0) + 1;
}

// A reader without the index meets the messages in the order of their times.
const stream = new McapStreamReader({ decompressHandlers, validateCrcs: true });
stream.append(file);
let last = 0n;
for (let record = stream.nextRecord(); record; record = stream.nextRecord()) {
  if (record.type !== "Message") continue;
  assert.ok(record.logTime >= last, "a message is out of order");
  last = record.logTime;
}
assert.ok(stream.done());
console.log(JSON.stringify(counts));
