// The site that a mission was driven in, under the mission's own map.

import { PlaceMark, Underlay } from "../map/Remembered";
import { intoWorld } from "../model/placement";
import type { Player } from "./player";

export function PastSiteGround({ player }: { player: Player }) {
  const [picture, world] = [player.site.value?.picture, player.worldInSite.value];
  return picture && world ? <Underlay picture={picture} world={world} /> : null;
}

export function PastPlaces({ player }: { player: Player }) {
  const world = player.worldInSite.value;
  if (!world) return null;
  return (
    <>
      {player.site.value?.places
        .filter(({ level }) => level === player.level.value)
        .map((place) => (
          <PlaceMark key={place.name} at={intoWorld(place, world)} name={place.name} />
        ))}
    </>
  );
}
