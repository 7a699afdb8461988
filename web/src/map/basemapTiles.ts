// The tiles of a base map: which of them a view needs, and the cache that loads them.

import { type Basemap, maps } from "../link/maps";
import type { Point } from "../link/protocol";

/** Few, since a browser has six connections to the server, and Stop must find one free. */
const MOST_LOADING = 2;
const MOST_KEPT = 300;
const RETRY_MS = 5000;

export interface TileAddress {
  zoom: number;
  x: number;
  y: number;
}

const keyOf = ({ zoom, x, y }: TileAddress) => `${zoom}/${x}/${y}`;

/** Returns the tiles that cover some points of a web map, the nearest to their middle first, up to a reach. */
export function tilesOver(corners: Point[], zoom: number, reach: number): TileAddress[] {
  const span = (axis: 0 | 1) => {
    const along = corners.map((corner) => corner[axis] * 2 ** zoom);
    const [low, high] = [Math.min(...along), Math.max(...along)];
    const middle = (low + high) / 2;
    const first = Math.floor(Math.max(low, middle - reach));
    const length = Math.floor(Math.min(high, middle + reach)) - first + 1;
    return { middle, all: Array.from({ length }, (_, n) => first + n) };
  };
  const [columns, rows] = [span(0), span(1)];
  const away = ({ x, y }: TileAddress) => Math.hypot(x + 0.5 - columns.middle, y + 0.5 - rows.middle);
  return columns.all.flatMap((x) => rows.all.map((y) => ({ zoom, x, y }))).sort((a, b) => away(a) - away(b));
}

export class TileCache {
  /** The least recently used come first. Null stands for a tile that the map lacks. */
  private readonly loaded = new Map<string, ImageBitmap | null>();
  private readonly loading = new Set<string>();
  private wanted: TileAddress[] = [];

  constructor(
    private readonly basemap: Basemap,
    private readonly onLoad: () => void,
  ) {}

  get(tile: TileAddress): ImageBitmap | null | undefined {
    const picture = this.loaded.get(keyOf(tile));
    if (picture !== undefined) {
      this.loaded.delete(keyOf(tile));
      this.loaded.set(keyOf(tile), picture);
    }
    return picture;
  }

  /** Loads these tiles in their order, in place of any that were wanted before. */
  want(tiles: TileAddress[]) {
    this.wanted = tiles;
    for (const tile of tiles) {
      if (this.loading.size >= MOST_LOADING) return;
      if (!this.loaded.has(keyOf(tile)) && !this.loading.has(keyOf(tile))) void this.load(tile);
    }
  }

  private async load(tile: TileAddress) {
    const key = keyOf(tile);
    this.loading.add(key);
    try {
      this.loaded.set(key, await maps.tile(this.basemap, tile.zoom, tile.x, tile.y));
    } catch {
      // It counts as missing for a while, so that a damaged tile holds up no others.
      this.loaded.set(key, null);
      setTimeout(() => this.loaded.delete(key) && this.want(this.wanted), RETRY_MS);
    }
    this.loading.delete(key);
    for (const [oldest, picture] of this.loaded) {
      if (this.loaded.size <= MOST_KEPT) break;
      picture?.close();
      this.loaded.delete(oldest);
    }
    this.onLoad();
  }
}
