// The map and the camera as they were.

import { useMemo, useState } from "preact/hooks";
import { missions } from "../link/missions";
import { MapView } from "../map/MapView";
import { View } from "../map/view";
import { sentence } from "../model/words";
import { PhotoPins } from "../ui/Photos";
import { Zone } from "../ui/TaskMarks";
import { useLoaded } from "./loaded";
import { editionAt } from "./pastGround";
import type { Player } from "./player";

function Camera({ player }: { player: Player }) {
  const [large, setLarge] = useState(false);
  const frame = player.frame.value;
  if (!frame) return null;
  return (
    <button type="button" class="past-camera card" aria-pressed={large} onClick={() => setLarge(!large)}>
      <img src={frame} alt="Camera" />
    </button>
  );
}

/** The photos that had been taken by then, on the map that is shown. */
function Photos({ player }: { player: Player }) {
  const { timeline, duration } = player;
  const { value } = useLoaded(() => missions.photos(timeline.mission.id), [timeline]);
  const now = player.shown.value?.at ?? 0;
  const taken = value?.photos.filter(({ time }) => {
    const at = Math.min(duration, time - timeline.start);
    return at <= now + 0.001 && editionAt(timeline, at) === player.edition.value;
  });
  return <PhotoPins photos={taken ?? []} />;
}

function Zones({ player }: { player: Player }) {
  return (
    <>
      {player.shown.value?.zones.map((corners) => (
        <Zone key={`${corners}`} name="zone" points={corners.map(([x, y]) => ({ x, y }))} label="Keep out" />
      ))}
    </>
  );
}

function Caption({ player }: { player: Player }) {
  const [maps, failure] = [player.timeline.maps.length, player.failure.value];
  return (
    <div class="past-caption" role="status" aria-busy={player.loading.value}>
      {maps > 1 && (
        <span class="card">
          Map {player.edition.value + 1} of {maps}
        </span>
      )}
      {failure ? (
        <span class="card warning">This moment could not be loaded. {sentence(failure)} Trying again.</span>
      ) : (
        <span class="card wait">Loading…</span>
      )}
    </div>
  );
}

export function Stage({ player }: { player: Player }) {
  const view = useMemo(() => new View(player.scene), [player]);
  return (
    <div class="map-screen past-map">
      <MapView view={view} marks={<Zones player={player} />}>
        <Photos player={player} />
      </MapView>
      <Camera player={player} />
      <Caption player={player} />
    </div>
  );
}
