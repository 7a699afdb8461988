// What a driver wants most often, a tap away: the site's places and rounds, and the way home.

import type { State } from "../link/protocol";
import { isRecording } from "../model/live";
import { placesAreOnMap } from "../model/places";
import { allRoutines } from "../model/routines";
import { places } from "../model/saved";
import { openClimb } from "../model/stairs";
import { previewPlace } from "./Places";
import { Button } from "./parts";
import { openRoutine } from "./Routines";
import { Speed } from "./Simulator";
import { ReturnToStart } from "./Waypoints";

function Row<T extends { name: string }>({
  label,
  of,
  onPick,
}: {
  label: string;
  of: T[];
  onPick(item: T): void;
}) {
  if (of.length === 0 || !placesAreOnMap.value) return null;
  return (
    <div class="shortcut">
      <span>{label}</span>
      <ul aria-label={label}>
        {of.map((item) => (
          <li key={item.name}>
            <Button onClick={() => onPick(item)}>
              <bdi>{item.name}</bdi>
            </Button>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Shortcuts({ now }: { now: State }) {
  const drives = !isRecording.value;
  return (
    <section class="shortcuts" aria-label="Shortcuts">
      <Row label="Route to" of={places.value} onPick={previewPlace} />
      {drives && <Row label="Rounds" of={allRoutines.value} onPick={({ name }) => openRoutine(name)} />}
      <Speed />
      {drives && now.armed && !openClimb.value && <ReturnToStart now={now} />}
    </section>
  );
}
