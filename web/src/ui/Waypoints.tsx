// The waypoints: the list in hand, and the saved ones.

import type { TargetedSubmitEvent } from "preact";
import type { Annotation, State, Waypoint } from "../link/protocol";
import { beginAlignment } from "../model/alignment";
import { mayOrder } from "../model/control";
import { count, place } from "../model/format";
import { isReal, isRecording, isUnderWay } from "../model/live";
import { isAligned, lists } from "../model/saved";
import { awaitsSite } from "../model/site";
import { setTool } from "../model/tool";
import {
  addWaypoint,
  adjustWaypoint,
  bringBack,
  chosenWaypoint,
  deleteList,
  displaced,
  editItinerary,
  isUnsaved,
  itinerary,
  load,
  moveWaypoint,
  placingWaypoints,
  removeWaypoint,
  returnByStairs,
  returnToStart,
  saveList,
  startTour,
} from "../model/waypoints";
import { AlignAgain } from "./Aligning";
import { ArrivalFields } from "./Arrival";
import { Button } from "./parts";
import { IconButton, SavedRow } from "./Rows";
import { Section } from "./Section";
import { Coordinates } from "./Settings";
import { TypedDegrees } from "./TypedDegrees";

const mayDrive = (now: State) => mayOrder.value && !now.estop && (now.armed || (now.ready && !isReal.value));

/** A home within this many metres of the start is the start. */
const SAME_PLACE = 0.1;

export function ReturnToStart({ now }: { now: State }) {
  if (now.home_level !== now.level) {
    return (
      <Button disabled={!mayDrive(now)} onClick={returnByStairs}>
        Return home by stairs
      </Button>
    );
  }
  const apart = Math.hypot(now.home.x - now.start.x, now.home.y - now.start.y);
  return (
    <Button disabled={!mayDrive(now)} onClick={returnToStart}>
      {apart < SAME_PLACE ? "Return to start" : "Return home"}
    </Button>
  );
}

function Row({ at, index, last }: { at: Waypoint; index: number; last: boolean }) {
  const name = `waypoint ${index + 1}`;
  const isChosen = chosenWaypoint.value === index;
  const choose = () => {
    chosenWaypoint.value = isChosen ? -1 : index;
  };
  return (
    <li>
      <b>{index + 1}</b>
      <button
        type="button"
        class="what"
        title="Set its heading and tolerance"
        aria-pressed={isChosen}
        onClick={choose}
      >
        {place(at)}
      </button>
      <IconButton
        icon="up"
        label={`Move ${name} up`}
        idle={index === 0}
        onClick={() => moveWaypoint(index, index - 1)}
      />
      <IconButton
        icon="chevron"
        label={`Move ${name} down`}
        idle={last}
        onClick={() => moveWaypoint(index, index + 1)}
      />
      <IconButton icon="close" label={`Remove ${name}`} onClick={() => removeWaypoint(index)} />
    </li>
  );
}

function save(event: TargetedSubmitEvent<HTMLFormElement>) {
  event.preventDefault();
  void saveList();
}

function Naming() {
  const { name } = itinerary.value;
  const taken = lists.value.some((list) => list.name === name.trim());
  return (
    <form class="naming" onSubmit={save}>
      <input
        type="text"
        required
        maxLength={64}
        aria-label="The list's name"
        placeholder="Name this list"
        value={name}
        onInput={(event) => editItinerary({ name: event.currentTarget.value })}
      />
      <button type="submit" class="button">
        {taken ? "Replace" : "Save"}
      </button>
    </form>
  );
}

function Saved({ list }: { list: Annotation }) {
  if (list.level !== undefined)
    return <SavedRow name={list.name} detail={`On level ${list.level}`} onDelete={() => deleteList(list)} />;
  if (awaitsSite(list)) {
    const detail = "Waits until the robot is localized";
    return (
      <SavedRow name={list.name} detail={detail} unaligned onDelete={() => deleteList(list)}>
        <Button onClick={() => beginAlignment(list.frame)}>Align</Button>
      </SavedRow>
    );
  }
  const unaligned = !isAligned(list);
  const detail = unaligned ? "Not aligned with this map" : count(list.points.length, "waypoint");
  return (
    <SavedRow name={list.name} detail={detail} unaligned={unaligned} onDelete={() => deleteList(list)}>
      {unaligned ? (
        <Button onClick={() => beginAlignment(list.frame)}>Align</Button>
      ) : (
        <Button onClick={() => load(list)}>Load</Button>
      )}
    </SavedRow>
  );
}

export function Waypoints({ now }: { now: State }) {
  const { points } = itinerary.value;
  const chosen = points[chosenWaypoint.value];
  const some = points.length > 0;
  const unaligned = some && !isAligned(itinerary.value);
  const tour = isUnderWay.value ? now.tour : null;
  const note = tour
    ? `${tour.reached} of ${tour.waypoints.length} reached`
    : some
      ? `${points.length} listed${isUnsaved.value ? ", not saved" : ""}`
      : "";
  return (
    <Section name="Waypoints" note={note}>
      {some && (
        <ol class="rows" aria-label="Waypoints in order">
          {points.map((at, index) => (
            <Row key={at} at={at} index={index} last={index === points.length - 1} />
          ))}
        </ol>
      )}
      {chosen && (
        <ArrivalFields
          of={chosen}
          label={`Arrival at waypoint ${chosenWaypoint.value + 1}`}
          onChange={adjustWaypoint}
        />
      )}
      {unaligned ? (
        <p class="help warning">
          These were placed before a restart, or on another level. Save them, and then align them.
        </p>
      ) : (
        <>
          <Coordinates label="Waypoint by coordinates" action="Add" onPlace={addWaypoint} />
          <TypedDegrees label="Waypoint in degrees" action="Add" onPlace={addWaypoint} />
        </>
      )}
      <div class="buttons">
        {some && !isRecording.value && (
          <Button primary disabled={unaligned || !mayDrive(now)} onClick={startTour}>
            Start
          </Button>
        )}
        {some && <Button onClick={() => load()}>Empty the list</Button>}
        <Button disabled={unaligned} onClick={() => setTool(placingWaypoints)}>
          Add on the map
        </Button>
      </div>
      {some && isReal.value && !now.armed && <p class="help calm">Arm the robot to start.</p>}
      {some && <Naming />}
      {displaced.value && (
        <div class="remedy">
          <span>A list of {count(displaced.value.points.length, "waypoint")} was not saved.</span>
          <Button onClick={bringBack}>Bring it back</Button>
        </div>
      )}
      {lists.value.length > 0 && (
        <ul class="rows" aria-label="Saved lists">
          {lists.value.map((list) => (
            <Saved key={list.id} list={list} />
          ))}
        </ul>
      )}
      <AlignAgain of={lists.value} />
    </Section>
  );
}
