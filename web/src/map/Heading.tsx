// The heading of a goal, a waypoint or a place: its arrow, and the handle that turns it.

import type { TargetedKeyboardEvent, TargetedPointerEvent } from "preact";
import type { Point, Position } from "../link/protocol";
import { degrees } from "../model/format";
import { wrapAngle } from "../model/shape";
import { Icon } from "../ui/Icon";
import { Anchor, Mark, roundToHalf } from "./shapes";
import { useView } from "./view";
import { apart, axes, toScreen, toWorld, type Viewport } from "./viewport";

/** How far the handle lies from its place, in CSS pixels. */
const HANDLE_PX = 58;
/** Nearer to the place than this, the pointer gives no direction. */
const DEAD_PX = 8;
const DEGREE = Math.PI / 180;
const KEY_STEPS: Record<string, number> = { ArrowLeft: 5, ArrowUp: 5, ArrowRight: -5, ArrowDown: -5 };

type Headed = Position & { yaw?: number | null };

/** Returns the screen's angle of a heading, clockwise in degrees. */
function onScreen(v: Viewport, yaw: number) {
  const [[a, b, c, d], cos, sin] = [axes(v), Math.cos(yaw), Math.sin(yaw)];
  return roundToHalf(Math.atan2(b * cos + d * sin, a * cos + c * sin) / DEGREE);
}

/** An arrow from a place, if that has a heading. It keeps its size at any zoom. */
export function HeadingArrow({ at }: { at: Headed }) {
  const viewport = useView().viewport.value;
  if (typeof at.yaw !== "number") return null;
  const arrow = "M0 0H30M23-6 30 0 23 6";
  return (
    <Mark at={at} name="heading">
      <g transform={`rotate(${onScreen(viewport, at.yaw)})`}>
        <path class="casing" d={arrow} />
        <path d={arrow} />
      </g>
    </Mark>
  );
}

interface HandleProps {
  at: Headed;
  /** What it is the heading of. */
  of: string;
  onTurn(yaw: number): void;
  /** Called when the pointer or the key is let go. */
  onDone?(): void;
}

/** A knob that is dragged round a place, to whole degrees. The arrow keys turn it too. */
export function HeadingHandle({ at, of, onTurn, onDone }: HandleProps) {
  const view = useView();
  const [v, yaw] = [view.viewport.value, at.yaw ?? 0];
  const turnTo = (angle: number) => onTurn(wrapAngle(Math.round(angle / DEGREE) * DEGREE));

  function drag({ currentTarget: knob, pointerId, clientX, clientY }: TargetedPointerEvent<HTMLElement>) {
    const map = knob.closest(".map")?.getBoundingClientRect();
    if (!map || !knob.hasPointerCapture(pointerId)) return;
    const [from, to]: [Point, Point] = [view.project([at.x, at.y]), [clientX - map.left, clientY - map.top]];
    if (apart(from, to) < DEAD_PX) return;
    const [left, top] = toScreen(v, [0, 0]);
    const [x, y] = toWorld(v, [left + to[0] - from[0], top + to[1] - from[1]]);
    turnTo(Math.atan2(y, x));
  }
  function step(event: TargetedKeyboardEvent<HTMLElement>) {
    const by = KEY_STEPS[event.key];
    if (!by) return;
    event.preventDefault();
    turnTo(yaw + by * DEGREE);
  }

  const isSet = typeof at.yaw === "number";
  return (
    <Anchor at={at} name={`heading-handle ${isSet ? "" : "unset"}`}>
      <div style={{ rotate: `${onScreen(v, yaw)}deg`, width: `${HANDLE_PX}px` }}>
        <div
          role="slider"
          tabIndex={0}
          title="Drag to set the heading"
          aria-label={`Heading of ${of}`}
          aria-valuemin={-180}
          aria-valuemax={180}
          aria-valuenow={Math.round(wrapAngle(yaw) / DEGREE)}
          aria-valuetext={isSet ? degrees(wrapAngle(yaw)) : "Any"}
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={drag}
          onLostPointerCapture={onDone}
          onKeyDown={step}
          onKeyUp={onDone}
        >
          <Icon name={isSet ? "arrow" : "turn"} />
        </div>
      </div>
    </Anchor>
  );
}
