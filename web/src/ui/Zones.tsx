// The keep-out zones: those in force, and those that wait to be aligned.

import { signal } from "@preact/signals";
import type { Place } from "../link/protocol";
import type { Sketch } from "../link/tasks";
import { alignment, beginAlignment } from "../model/alignment";
import { mayOrder } from "../model/control";
import { isViewer } from "../model/live";
import { frame, isAligned, zones } from "../model/saved";
import { wield } from "../model/tool";
import { count } from "../model/words";
import { deleteZone, drawingZone } from "../model/zones";
import { AlignAgain } from "./Aligning";
import { Button } from "./parts";
import { IconButton, SavedRow } from "./Rows";
import { Section } from "./Section";
import { Coordinates } from "./Settings";

export const zoneName = ({ id, name }: Sketch) => name || `Zone ${id}`;

const day = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

function Row({ zone }: { zone: Sketch }) {
  const adrift = !isAligned(zone);
  return (
    <SavedRow
      name={zoneName(zone)}
      detail={
        adrift
          ? `Not in force, from ${day.format(new Date(zone.saved))}`
          : count(zone.points.length, "corner")
      }
      adrift={adrift}
      onDelete={mayOrder.value ? () => deleteZone(zone) : null}
    >
      {adrift && <Button onClick={() => beginAlignment(zone.frame)}>Align</Button>}
    </SavedRow>
  );
}

function addCorner(at: Place) {
  wield(drawingZone);
  drawingZone.pick(at);
}

/** The frame in which the operator has waved the warning away. */
const dismissedIn = signal("");

/** Warns an operator who may trust in zones that a restart has lifted. */
export function LiftedZones() {
  const lifted = zones.value.filter((zone) => !isAligned(zone));
  const newest = lifted.at(-1);
  if (!newest || alignment.value || isViewer.value || dismissedIn.value === frame.value) return null;
  const dismiss = () => {
    dismissedIn.value = frame.value;
  };
  return (
    <section class="aside lifted" aria-label="Zones not in force">
      <p>{count(lifted.length, "keep-out zone")} not in force until aligned.</p>
      <Button onClick={() => beginAlignment(newest.frame)}>Align</Button>
      <IconButton icon="close" label="Dismiss the warning" onClick={dismiss} />
    </section>
  );
}

export function Zones() {
  const all = zones.value;
  const adrift = all.filter((zone) => !isAligned(zone)).length;
  const note = adrift ? `${adrift} not in force` : all.length ? `${all.length} in force` : "";
  return (
    <Section name="Keep-out zones" note={note} tone={adrift ? "warning" : "calm"}>
      <p class="help calm">No part of the robot enters a zone, even when it is driven by hand.</p>
      {all.length > 0 && (
        <ul class="rows" aria-label="Zones">
          {all.map((zone) => (
            <Row key={zone.id} zone={zone} />
          ))}
        </ul>
      )}
      {mayOrder.value && <Coordinates label="Corner by coordinates" action="Add" onPlace={addCorner} />}
      <div class="buttons">
        <Button disabled={!mayOrder.value} onClick={() => wield(drawingZone)}>
          Draw a zone
        </Button>
        <AlignAgain of={all} />
      </div>
    </Section>
  );
}
