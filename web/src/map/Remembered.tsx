// What a map shows of a site or a prior map: its ground, and its places.

import type { Placement, Point, Position, SitePicture } from "../link/protocol";
import { intoWorld } from "../model/placement";
import { Mark } from "./shapes";
import { useView } from "./view";
import { toScreen } from "./viewport";

/** The picture's top left, top right, bottom left and bottom right corners, in the world frame. */
export function cornersOf({ west, south, east, north }: SitePicture, world: Placement) {
  const corner = (x: number, y: number): Point => {
    const at = intoWorld({ x, y }, world);
    return [at.x, at.y];
  };
  return [corner(west, north), corner(east, north), corner(west, south), corner(east, south)] as const;
}

interface UnderlayProps {
  picture: SitePicture;
  /** Where the world frame lies in the picture's own frame. */
  world: Placement;
  name?: string;
}

/** It has no heights, so in 3D it lies flat, as unknown ground does. */
export function Underlay({ picture, world, name = "" }: UnderlayProps) {
  const [corners, v] = [cornersOf(picture, world), useView().viewport.value];
  const [left, top] = toScreen(v, corners[0]);
  const side = (corner: Point) => {
    const [x, y] = toScreen(v, corner);
    return `${x - left} ${y - top}`;
  };
  return (
    <svg class={`remembered-ground ${name}`} aria-hidden="true">
      <image
        href={`data:image/png;base64,${picture.png}`}
        width={1}
        height={1}
        preserveAspectRatio="none"
        transform={`matrix(${side(corners[1])} ${side(corners[2])} ${left} ${top})`}
      />
    </svg>
  );
}

export function PlaceMark({ at, name, home = false }: { at: Position; name: string; home?: boolean }) {
  return (
    <Mark at={at} name={home ? "place home" : "place"}>
      <path d={home ? "M0-8 8 0H5.5V7H-5.5V0H-8Z" : "M0-7 7 0 0 7-7 0Z"} />
      <text y={20}>{name}</text>
    </Mark>
  );
}
