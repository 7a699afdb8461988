// The ground that the server has told this page about.

import type { Lattice, Point } from "../link/protocol";
import { TILE, type Tile } from "../link/tiles";

/** A rectangle of the world, in metres. */
export interface Bounds {
  west: number;
  south: number;
  east: number;
  north: number;
}

/** Returns the smallest bounds that hold a disc around each point. */
export function around(points: Point[], radius: number): Bounds {
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  return {
    west: Math.min(...xs) - radius,
    south: Math.min(...ys) - radius,
    east: Math.max(...xs) + radius,
    north: Math.max(...ys) + radius,
  };
}

export class Terrain {
  private readonly tiles = new Map<string, Tile>();
  /** Holds every cell that has a height. */
  bounds: Bounds | null = null;

  constructor(readonly lattice: Lattice) {}

  get size(): number {
    return this.tiles.size;
  }

  all(): Iterable<Tile> {
    return this.tiles.values();
  }

  tile(x: number, y: number): Tile | undefined {
    return this.tiles.get(`${x},${y}`);
  }

  /** Returns the south-west corner of one of a tile's cells. */
  corner(tile: Tile, column = 0, row = 0): Point {
    const { origin, cell } = this.lattice;
    return [origin[0] + (tile.x * TILE + column) * cell, origin[1] + (tile.y * TILE + row) * cell];
  }

  put(tile: Tile) {
    this.tiles.set(`${tile.x},${tile.y}`, tile);
    let [west, south, east, north] = [TILE, TILE, 0, 0];
    tile.heights.forEach((height, i) => {
      if (Number.isNaN(height)) return;
      const column = i % TILE;
      const row = (i - column) / TILE;
      west = Math.min(west, column);
      east = Math.max(east, column + 1);
      south = Math.min(south, row);
      north = row + 1;
    });
    if (east === 0) return;
    const corners = [this.corner(tile, west, south), this.corner(tile, east, north)];
    const known = this.bounds;
    if (known) corners.push([known.west, known.south], [known.east, known.north]);
    this.bounds = around(corners, 0);
  }
}
