// The keep-out zones: those in force, and those that wait to be aligned.

import { signal } from "@preact/signals";
import type { Annotation, Pinned } from "../link/protocol";
import { alignment, beginAlignment } from "../model/alignment";
import { mayOrder } from "../model/control";
import { count } from "../model/format";
import { isViewer } from "../model/live";
import { frame, isAligned, zones } from "../model/saved";
import { awaitsSite } from "../model/site";
import { setTool } from "../model/tool";
import {
  corners,
  deleteZone,
  discardZone,
  drawingZone,
  editZone,
  isDrawing,
  outline,
  typingZone,
} from "../model/zones";
import { AlignAgain } from "./Aligning";
import { Button } from "./parts";
import { IconButton, SavedRow } from "./Rows";
import { Section } from "./Section";
import { Coordinates } from "./Settings";
import { TypedDegrees } from "./TypedDegrees";

export const zoneName = ({ id, name, inside }: Annotation) => name || (inside ? "Geofence" : `Zone ${id}`);

const day = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

/** A zone in degrees needs no aligning, only a place on the Earth. */
const awaitsEarth = (zone: Annotation) => !!zone.degrees && !isAligned(zone) && !awaitsSite(zone);

function Row({ zone }: { zone: Annotation }) {
  const elsewhere = zone.level !== undefined;
  const unaligned = !isAligned(zone) && !elsewhere;
  return (
    <SavedRow
      name={zoneName(zone)}
      detail={
        elsewhere
          ? `On level ${zone.level}`
          : awaitsEarth(zone)
            ? "Not in force until the robot is placed near it"
            : awaitsSite(zone)
              ? "Not in force until localized"
              : unaligned
                ? `Not in force, from ${day.format(new Date(zone.saved))}`
                : `${zone.inside ? "Stay inside, " : ""}${count(zone.points.length, "corner")}`
      }
      unaligned={unaligned}
      onDelete={mayOrder.value ? () => deleteZone(zone) : null}
    >
      {unaligned && !awaitsEarth(zone) && <Button onClick={() => beginAlignment(zone.frame)}>Align</Button>}
    </SavedRow>
  );
}

function addCorner(at: Pinned) {
  setTool(typingZone);
  typingZone.pick(at);
}

/** The frame in which the operator has waved the warning away. */
const dismissedIn = signal("");

/** Warns an operator who may be relying on zones that are no longer enforced after a restart. */
export function UnalignedZones() {
  const lifted = zones.value.filter(
    (zone) => !isAligned(zone) && zone.level === undefined && !awaitsSite(zone) && !awaitsEarth(zone),
  );
  const newest = lifted.at(-1);
  if (!newest || alignment.value || isViewer.value || dismissedIn.value === frame.value) return null;
  const dismiss = () => {
    dismissedIn.value = frame.value;
  };
  return (
    <section class="alert warning" aria-label="Zones not in force">
      <p>{count(lifted.length, "keep-out zone")} not in force until aligned.</p>
      <Button onClick={() => beginAlignment(newest.frame)}>Align</Button>
      <IconButton icon="close" label="Dismiss the warning" onClick={dismiss} />
    </section>
  );
}

/** Warns of a zone that was begun and then left. */
export function UnfinishedZone() {
  if (corners.value.length === 0 || isDrawing.value) return null;
  return (
    <section class="alert warning" aria-label="Unfinished zone">
      <p>A zone is unfinished, and not in force.</p>
      {isAligned(outline.value) && <Button onClick={() => setTool(drawingZone)}>Continue</Button>}
      <Button onClick={discardZone}>Discard</Button>
    </section>
  );
}

export function Zones() {
  const all = zones.value;
  const unaligned = all.filter((zone) => !isAligned(zone)).length;
  const note = unaligned ? `${unaligned} not in force` : all.length ? `${all.length} in force` : "";
  return (
    <Section name="Keep-out zones" note={note} tone={unaligned ? "warning" : "calm"}>
      <p class="help calm">No part of the robot enters a zone, even when it is driven by hand.</p>
      {all.length > 0 && (
        <ul class="rows" aria-label="Zones">
          {all.map((zone) => (
            <Row key={zone.id} zone={zone} />
          ))}
        </ul>
      )}
      <div class="naming">
        <input
          type="text"
          maxLength={64}
          aria-label="The new zone's name"
          placeholder="Name the new zone (optional)"
          value={outline.value.name}
          onInput={(event) => editZone({ name: event.currentTarget.value })}
        />
      </div>
      <Coordinates label="Corner by coordinates" action="Add" onPlace={addCorner} />
      <TypedDegrees label="Corner in degrees" action="Add" onPlace={addCorner} />
      <label class="choice">
        <input
          type="checkbox"
          checked={outline.value.inside}
          onChange={(event) => editZone({ inside: event.currentTarget.checked })}
        />
        Make it a geofence, to stay inside
      </label>
      <div class="buttons">
        <Button disabled={!mayOrder.value} onClick={() => setTool(drawingZone)}>
          Draw a zone
        </Button>
        <AlignAgain of={all} />
      </div>
    </Section>
  );
}
