// A mission's name and notes, its downloads, and its deletion.

import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../link/api";
import { type Format, missions } from "../link/missions";
import type { Labels, Mission } from "../link/protocol";
import { isViewer } from "../model/live";
import { attempt } from "../model/notice";
import { kept } from "../model/persisted";
import { screens } from "../model/screen";
import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";
import { title } from "./format";

/** By mission, the fields that were changed and are not saved yet. */
export const typed = kept<Record<number, Partial<Labels> | undefined>>("labels", {});

export function Notes({ mission, onSaved }: { mission: Mission; onSaved(mission: Mission): void }) {
  const { id } = mission;
  const edits = typed.value[id];
  const { name, notes } = { ...mission, ...edits };
  const [saved, setSaved] = useState(false);
  const changed = name.trim() !== mission.name || notes.trim() !== mission.notes;
  function edit(change: Partial<Labels>, stored = mission) {
    const fields = Object.entries({ ...typed.value[id], ...change }).filter(
      ([field, text]) => text !== stored[field as keyof Labels],
    );
    typed.value = { ...typed.value, [id]: fields.length > 0 ? Object.fromEntries(fields) : undefined };
  }
  async function store() {
    const latest = await missions.one(id);
    if (edits?.notes !== undefined && latest.notes !== mission.notes) {
      onSaved(latest);
      edit({ notes: `${latest.notes}\n\n${edits.notes}`.trim() }, latest);
      throw new ApiError(
        409,
        "the notes were changed on another device. The field now has both: check it, and save again",
      );
    }
    onSaved(await missions.label(id, edits ?? {}));
    if (typed.value[id] === edits) typed.value = { ...typed.value, [id]: undefined };
  }
  async function save(event: Event) {
    event.preventDefault();
    setSaved(await attempt("save", store));
  }
  return (
    <>
      <form class="labels" onSubmit={save}>
        <label>
          Name
          <input
            type="text"
            maxLength={120}
            placeholder={`Mission ${mission.id}`}
            readOnly={isViewer.value}
            value={name}
            onInput={(event) => edit({ name: event.currentTarget.value })}
          />
        </label>
        <label>
          Notes
          <textarea
            rows={6}
            maxLength={10_000}
            readOnly={isViewer.value}
            value={notes}
            onInput={(event) => edit({ notes: event.currentTarget.value })}
          />
        </label>
        {!isViewer.value && (
          <div class="row">
            <button type="submit" class="button primary" disabled={!changed}>
              Save
            </button>
            <span role="status">{changed ? "Not saved yet" : saved && "Saved"}</span>
          </div>
        )}
      </form>
      {!isViewer.value && mission.status !== "running" && <Deletion mission={mission} />}
    </>
  );
}

/** Asks in place: a modal dialog would put Stop out of reach. */
function Deletion({ mission }: { mission: Mission }) {
  const [step, setStep] = useState<"offered" | "asking" | "declined" | "deleting">("offered");
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (step !== "offered") place.current?.querySelector("button")?.focus();
  }, [step]);
  async function remove() {
    setStep("deleting");
    if (await attempt("delete the mission", () => missions.remove(mission.id)))
      location.replace(screens.missions);
    else setStep("declined");
  }
  return (
    <div ref={place} class="deletion">
      {step === "offered" || step === "declined" ? (
        <Button onClick={() => setStep("asking")}>Delete mission…</Button>
      ) : (
        <>
          <p role="alert">
            Delete “{title(mission)}” with its map, pictures and events? This cannot be undone.
          </p>
          <div class="row">
            <Button disabled={step === "deleting"} onClick={() => setStep("declined")}>
              Keep it
            </Button>
            <Button disabled={step === "deleting"} onClick={remove}>
              {step === "deleting" ? "Deleting…" : "Delete"}
            </Button>
          </div>
        </>
      )}
    </div>
  );
}

export function Downloads({ mission, placed }: { mission: Mission; placed: boolean }) {
  const formats: [Format, string, string][] = [
    [
      "zip",
      "Zip",
      "All of these, with the grids, photos, events and robot file. Another Cairn can import it.",
    ],
    [
      "mcap",
      "MCAP",
      `A ROS 2 log of the poses, routes, map and camera${mission.raw ? ", and the raw readings" : ""}.`,
    ],
    ["csv", "CSV", "Pose, speed and uncertainty, for a spreadsheet."],
    ["tum", "TUM", "The trajectory, for tools such as evo."],
  ];
  if (placed) {
    formats.push(
      ["geojson", "GeoJSON", "The track, events, photos, places and zones, for a GIS."],
      ["gpx", "GPX", "The same, for a handheld receiver or a map app."],
      ["geotiff", "GeoTIFF", "The map's heights and dangers, for a GIS."],
    );
  }
  return (
    <ul class="downloads">
      {formats.map(([format, name, holds]) => (
        <li key={format}>
          <a href={missions.exportLink(mission.id, format)} download>
            <Icon name="download" />
            <strong>{name}</strong> <small>{holds}</small>
          </a>
        </li>
      ))}
    </ul>
  );
}
