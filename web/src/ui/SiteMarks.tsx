// On the live map: the site's remembered ground, a prior map, the site's places, and the operator's hint.

import { useEffect } from "preact/hooks";
import { HeadingArrow } from "../map/Heading";
import { cornersOf, PlaceMark, Underlay } from "../map/Remembered";
import { Mark } from "../map/shapes";
import { useView } from "../map/view";
import { hinted, isHinting } from "../model/hint";
import { shownLevel } from "../model/level";
import { homePlace, placeOnMap, placesAreOnMap } from "../model/places";
import { prior } from "../model/prior";
import { places } from "../model/saved";
import { isSeeking, remembered, siteName, soughtLevel, toWorld, worldInSite } from "../model/site";
import { around } from "../model/terrain";

export function RememberedGround() {
  const view = useView();
  const [picture, given] = [remembered.value, prior.value];
  useEffect(() => {
    if (!isHinting.value || !picture) return;
    view.survey(around([...cornersOf(picture, worldInSite.value)], 0));
    return () => view.follow();
  }, [isHinting.value]);
  return (
    <>
      {given?.picture && !isHinting.value && (
        <Underlay picture={given.picture} world={given.world} name="prior" />
      )}
      {picture && (
        <Underlay picture={picture} world={worldInSite.value} name={isSeeking.value ? "unplaced" : ""} />
      )}
    </>
  );
}

export function SiteMarks() {
  const shown = siteName.value && (placesAreOnMap.value || isHinting.value);
  const level = isHinting.value ? soughtLevel.value : shownLevel.value;
  const here = places.value.filter((place) => place.level === level);
  return (
    <g class="site-marks">
      {shown && here.map((place) => <HeadingArrow key={place.name} at={placeOnMap(place)} />)}
      {shown && !homePlace.value && level === 0 && (
        <PlaceMark at={toWorld({ x: 0, y: 0 })} name="Home" home />
      )}
      {shown &&
        here.map((place) => (
          <PlaceMark
            key={place.name}
            at={toWorld(place)}
            name={place.name}
            home={place === homePlace.value}
          />
        ))}
      {hinted.value && (
        <Mark at={toWorld(hinted.value)} name="place hinted">
          <circle r={7} />
          <text y={20}>Your hint</text>
        </Mark>
      )}
    </g>
  );
}
