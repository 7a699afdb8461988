// The map and the camera as they were.

import { useMemo, useState } from "preact/hooks";
import { MapView } from "../map/MapView";
import { View } from "../map/view";
import { Zone } from "../ui/TaskMarks";
import { PastPlaces, PastSiteGround } from "./PastSite";
import { PastPins, type PhotosProps } from "./Photos";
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
          Map {player.generation.value + 1} of {maps}
          {player.timeline.maps.some(({ level }) => level !== 0) && `, level ${player.level.value}`}
        </span>
      )}
      {failure ? (
        <span class="card warning">This moment could not be loaded. {failure}</span>
      ) : (
        <span class="card wait">Loading…</span>
      )}
    </div>
  );
}

export function Stage({ player, photos }: PhotosProps) {
  const view = useMemo(() => new View(player.scene), [player]);
  return (
    <div class="map-screen past-map">
      <MapView
        view={view}
        underlay={<PastSiteGround player={player} />}
        marks={[<Zones key="zones" player={player} />, <PastPlaces key="places" player={player} />]}
      >
        <PastPins player={player} photos={photos} />
      </MapView>
      <Camera player={player} />
      <Caption player={player} />
    </div>
  );
}
