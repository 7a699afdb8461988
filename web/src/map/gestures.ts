// Mouse, touch and keyboard on the map.

import type { Point } from "../link/protocol";
import type { View } from "./view";
import { apart, between } from "./viewport";

/** How far a press may wander and still be a click, in CSS pixels. */
const SLOP = 6;
const KEY_PAN = 48;
export const ZOOM_STEP = 1.5;

const ARROWS: Record<string, Point> = {
  ArrowLeft: [KEY_PAN, 0],
  ArrowRight: [-KEY_PAN, 0],
  ArrowUp: [0, KEY_PAN],
  ArrowDown: [0, -KEY_PAN],
};

const at = (event: MouseEvent): Point => [event.offsetX, event.offsetY];

/** Returns the handlers that pan and zoom an element, and call pick with a point that is clicked. */
export function gestures(view: View, pick: (point: Point) => void) {
  const pointers = new Map<number, Point>();
  let clicking = false;

  return {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, at(event));
      clicking = pointers.size === 1;
    },

    onPointerMove(event: PointerEvent) {
      const [from, to] = [pointers.get(event.pointerId), at(event)];
      if (!from || (clicking && apart(from, to) < SLOP)) return;
      clicking = false;
      pointers.set(event.pointerId, to);
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      if (!other) return view.move(from, to);
      const spread = Math.max(apart(to, other), 1) / Math.max(apart(from, other), 1);
      view.move(between(from, other), between(to, other), spread);
    },

    onPointerUp(event: PointerEvent) {
      if (pointers.delete(event.pointerId) && clicking) pick(at(event));
    },

    onPointerCancel(event: PointerEvent) {
      pointers.delete(event.pointerId);
    },

    onWheel(event: WheelEvent) {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad arrives as a slow wheel with Control held.
      view.move(at(event), at(event), Math.exp(-pixels / (event.ctrlKey ? 120 : 500)));
    },

    onKeyDown(event: KeyboardEvent) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const arrow = ARROWS[event.key];
      if (arrow) view.move([0, 0], arrow);
      else if (event.key === "+" || event.key === "=") view.zoom(ZOOM_STEP);
      else if (event.key === "-") view.zoom(1 / ZOOM_STEP);
      else if (event.key === "Enter") pick(view.middle);
      else return;
      event.preventDefault();
    },
  };
}
