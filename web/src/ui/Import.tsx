// Places, waypoints and zones from a GeoJSON, GPX or KML file.

import { useRef } from "preact/hooks";
import type { ImportedItem, ImportOptions } from "../link/maps";
import type { Point } from "../link/protocol";
import { Line, Mark, Polygon } from "../map/shapes";
import { liveView } from "../map/view";
import { mayOrder } from "../model/control";
import { count } from "../model/format";
import { chosen, importOptions, previewedItems, previewFile, reading, saveImport } from "../model/importing";
import { around } from "../model/terrain";
import { Choice } from "./Choice";
import { Button } from "./parts";
import { Section } from "./Section";

const KINDS = { place: "Place", waypoints: "Waypoint list", zone: "Keep-out zone", geofence: "Geofence" };
/** The room around a file's features on the map, in metres. */
const MARGIN = 2;

const pointsOf = ({ points }: ImportedItem) => points.map(({ x, y }): Point => [x, y]);

function detailOf({ kind, points, note }: ImportedItem) {
  const size =
    kind === "place" ? "" : `, ${count(points.length, kind === "waypoints" ? "waypoint" : "corner")}`;
  return `${KINDS[kind]}${size}${note ? `. ${note}` : ""}`;
}

async function preview(file: File | null, change?: Partial<ImportOptions>) {
  await previewFile(file, change);
  const all = previewedItems.value.flatMap(pointsOf);
  if (all.length > 0) liveView.survey(around(all, MARGIN));
}

function Outcome() {
  const now = reading.value;
  if (!now) return null;
  if (now.step === "reading") return <p class="help calm">Reading {chosen.value?.name}…</p>;
  if (now.step === "refused") return <p class="help warning">Nothing was imported: {now.reason}</p>;
  if (now.step === "saved") return <p class="help calm">Imported {count(now.items.length, "item")}.</p>;
  return (
    <ul class="rows" aria-label="In the file">
      {now.items.map((item) => (
        <li key={`${item.kind} ${item.name}`}>
          <span class="what">
            <strong>{item.name}</strong>
            <small class={item.note ? "warning" : "calm"}>{detailOf(item)}</small>
          </span>
        </li>
      ))}
    </ul>
  );
}

export function Import() {
  const input = useRef<HTMLInputElement>(null);
  const [placed, step] = [liveView.isPlaced.value, reading.value?.step];
  return (
    <Section name="Import" note={step === "previewed" ? "Not saved yet" : ""} tone="warning">
      <p class={`help ${placed ? "calm" : "warning"}`}>
        {placed
          ? "Places, waypoints and zones from GeoJSON, GPX or KML. Importing moves nothing."
          : "Importing needs the robot's place on the Earth, from GNSS or from placing the site."}
      </p>
      <div class="import-choices">
        <Choice
          label="Points are"
          value={importOptions.value.points}
          options={[
            ["places", "Places"],
            ["waypoints", "Waypoints"],
          ]}
          onChange={(points) => preview(chosen.value, { points })}
        />
        <Choice
          label="Polygons are"
          value={importOptions.value.polygons}
          options={[
            ["zones", "Keep-out zones"],
            ["geofence", "A geofence"],
          ]}
          onChange={(polygons) => preview(chosen.value, { polygons })}
        />
      </div>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          void preview(currentTarget.files?.[0] ?? null);
          currentTarget.value = ""; // so that the same file can be chosen again, once it is mended
        }}
      />
      <div class="import-outcome" role="status">
        <Outcome />
      </div>
      {step === "previewed" || step === "saving" ? (
        <div class="buttons">
          <Button primary disabled={step === "saving" || !mayOrder.value} onClick={saveImport}>
            Import {count(previewedItems.value.length, "item")}
          </Button>
          <Button onClick={() => previewFile(null)}>Discard</Button>
        </div>
      ) : (
        <div class="buttons">
          <Button disabled={!placed} onClick={() => input.current?.click()}>
            Choose a file
          </Button>
        </div>
      )}
    </Section>
  );
}

/** On the map, the file that is being previewed. */
export function ImportMarks() {
  return (
    <g class="import-marks">
      {previewedItems.value.map((item) => {
        const [key, [first]] = [`${item.kind} ${item.name}`, item.points];
        if (item.kind === "waypoints") return <Line key={key} name="imported" points={pointsOf(item)} />;
        if (item.kind !== "place")
          return <Polygon key={key} name={`imported as-${item.kind}`} points={pointsOf(item)} />;
        return (
          first && (
            <Mark key={key} at={first} name="place hinted">
              <path d="M0-7 7 0 0 7-7 0Z" />
              <text y={20}>{item.name}</text>
            </Mark>
          )
        );
      })}
    </g>
  );
}
