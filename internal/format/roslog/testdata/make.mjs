// Writes the samples of @mcap/core, with the messages that make.py describes.
// It needs the programs lz4 and zstd.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { McapWriter, TempBuffer } from "@mcap/core";

const packedBy = (compression) => (input) => ({ compression, compressedData: execFileSync(compression, ["-c"], { input }) });
const noSummary = {
  useStatistics: false, useSummaryOffsets: false, useChunkIndex: false, useMessageIndex: false,
  useAttachmentIndex: false, useMetadataIndex: false, repeatSchemas: false, repeatChannels: false,
};
const kinds = {
  none: {},
  lz4: { compressChunk: packedBy("lz4") },
  zstd: { compressChunk: packedBy("zstd") },
  unchunked: { useChunks: false, ...noSummary },
};
for (const [name, options] of Object.entries(kinds)) {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, chunkSize: 2000, ...options });
  await writer.start({ profile: "ros2", library: "@mcap/core" });
  await writer.addMetadata({ name: "note", metadata: new Map([["a", "b"]]) });
  await writer.addAttachment({ name: "note", mediaType: "text/plain", logTime: 0n, createTime: 0n, data: Buffer.from("text") });
  const schemaId = await writer.registerSchema({ name: "std_msgs/msg/String", encoding: "ros2msg", data: Buffer.from("string data\n") });
  const channels = [];
  for (const topic of ["/even", "/odd"]) {
    channels.push(await writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata: new Map() }));
  }
  for (let i = 0; i < 40; i++) {
    const logTime = BigInt(1e12 + i * 1e7);
    const data = Buffer.from("\0\x01\0\0" + `message ${i};`.repeat(i));
    await writer.addMessage({ channelId: channels[i % 2], sequence: i, logTime, publishTime: 1n, data });
  }
  await writer.end();
  writeFileSync(`${name}.mcap`, writable.get());
}
