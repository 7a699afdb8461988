// The site's named places.

import type { Place } from "../link/protocol";
import { liveView } from "../map/view";
import { mayOrder } from "../model/control";
import { count, place as position } from "../model/format";
import { robotLevel } from "../model/level";
import {
  adjustPlace,
  choosePlace,
  chosenPlace,
  deletePlace,
  freeName,
  keepPlace,
  mayAddPlace,
  placeOnMap,
  placesAreOnMap,
  placing,
  proposePlace,
  savePlace,
  setHome,
  typedName,
} from "../model/places";
import { places } from "../model/saved";
import { setTool } from "../model/tool";
import { ArrivalFields } from "./Arrival";
import { Button } from "./parts";
import { IconButton, SavedRow } from "./Rows";
import { Section } from "./Section";
import { TypedDegrees } from "./TypedDegrees";

export function previewPlace(place: Place) {
  const { x, y } = placeOnMap(place);
  proposePlace(place);
  if (place.level === robotLevel.value) liveView.reveal([x, y]);
}

function Row({ place }: { place: Place }) {
  const at = placeOnMap(place);
  const isHere = place.level === robotLevel.value;
  const isChosen = chosenPlace.value?.name === place.name;
  const choose = () => {
    choosePlace(isChosen ? null : place.name);
    liveView.reveal([at.x, at.y]);
  };
  return (
    <SavedRow
      name={place.name}
      detail={
        placesAreOnMap.value
          ? `${isHere ? "" : `Level ${place.level}, `}${position(at)}`
          : "Not on this map yet"
      }
      onDelete={mayOrder.value ? () => deletePlace(place) : null}
    >
      {mayAddPlace.value && isHere && (
        <IconButton
          icon="turn"
          label={`Set how to arrive at ${place.name}`}
          pressed={isChosen}
          onClick={choose}
        />
      )}
      <Button disabled={!placesAreOnMap.value} onClick={() => previewPlace(place)}>
        Preview
      </Button>
    </SavedRow>
  );
}

export function Places() {
  const all = places.value;
  const taken = all.some(({ name }) => name === typedName.value.trim());
  return (
    <Section name="Places" note={all.length ? count(all.length, "place") : ""}>
      {placesAreOnMap.value ? (
        <p class="help calm">Cairn remembers a place, and finds it again after a restart.</p>
      ) : (
        <p class="help warning">Places wait until the robot is localized.</p>
      )}
      {all.length > 0 && (
        <ul class="rows" aria-label="Saved places">
          {all.map((place) => (
            <Row key={place.name} place={place} />
          ))}
        </ul>
      )}
      {chosenPlace.value && (
        <ArrivalFields
          of={chosenPlace.value}
          label={`Arrival at ${chosenPlace.value.name}`}
          onChange={adjustPlace}
          onDone={keepPlace}
        />
      )}
      <div class="naming">
        <input
          type="text"
          maxLength={64}
          aria-label="The new place's name"
          placeholder={`Name the new place (${freeName.value})`}
          value={typedName.value}
          onInput={(event) => {
            typedName.value = event.currentTarget.value;
          }}
        />
      </div>
      {taken && <p class="help warning">This moves the place that has that name.</p>}
      {placesAreOnMap.value && <TypedDegrees label="Place in degrees" action="Add" onPlace={placing.pick} />}
      <div class="buttons">
        <Button disabled={!mayAddPlace.value} onClick={() => savePlace()}>
          Add at the robot
        </Button>
        <Button disabled={!mayAddPlace.value} onClick={() => setTool(placing)}>
          Add on the map
        </Button>
        <Button disabled={!mayAddPlace.value} onClick={setHome}>
          Set home here
        </Button>
      </div>
    </Section>
  );
}
