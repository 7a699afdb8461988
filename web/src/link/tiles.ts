// The map's binary form in the stream.

/** The side of a tile, in cells. */
export const TILE = 32;
/** The danger byte that stands for d = 1. */
export const FULL_DANGER = 250;
export const UNTRAVERSABLE = 254;
export const UNASSESSED = 255;
/** The flag of a height that no sensor has seen. */
export const ASSUMED = 1;

/** A square of cells, south row first. It never changes. */
export interface Tile {
  x: number;
  y: number;
  /** NaN where the ground has not been seen. */
  heights: Float32Array;
  dangers: Uint8Array;
  flags: Uint8Array;
}

const CELLS = TILE * TILE;
const HEIGHTS = 8;
const DANGERS = HEIGHTS + 4 * CELLS;
const FLAGS = DANGERS + CELLS;
const RECORD = FLAGS + CELLS;

export async function decodeTiles(deflated: Blob): Promise<Tile[]> {
  const inflated = deflated.stream().pipeThrough(new DecompressionStream("deflate"));
  const records = await new Response(inflated).arrayBuffer();
  const tiles: Tile[] = [];
  for (let at = 0; at + RECORD <= records.byteLength; at += RECORD) {
    // A copy, so that one old tile does not keep its whole frame in memory.
    const record = records.slice(at, at + RECORD);
    const key = new DataView(record);
    tiles.push({
      x: key.getInt32(0, true),
      y: key.getInt32(4, true),
      heights: new Float32Array(record, HEIGHTS, CELLS),
      dangers: new Uint8Array(record, DANGERS, CELLS),
      flags: new Uint8Array(record, FLAGS, CELLS),
    });
  }
  return tiles;
}
