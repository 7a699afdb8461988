// Photos pinned to a map, and the buttons that take one and that record without arming.

import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Photo, State } from "../link/protocol";
import { photoFile, tasks } from "../link/tasks";
import { Anchor } from "../map/shapes";
import { count, place } from "../model/format";
import { link } from "../model/live";
import { attempt } from "../model/notice";
import { endMission } from "../model/orders";
import { photos } from "../model/saved";
import { Icon } from "./Icon";
import { Picture } from "./Picture";
import { Button } from "./parts";
import { IconButton, SavedRow } from "./Rows";
import { Section } from "./Section";

/** The id of the photo that is being looked at. */
const opened = signal<number | null>(null);

export const photoName = ({ number }: Photo) => `Photo ${number}`;

export function open(photo: Photo | null) {
  opened.value = photo?.id ?? null;
}

/** It is not modal, so that Stop stays within reach. */
function Viewer({ photo }: { photo: Photo }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.show();
    return () => {
      if (opened.peek() === photo.id) open(null);
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  const { width, height } = photo;
  return (
    <dialog
      ref={dialog}
      class="photo card"
      aria-label={photoName(photo)}
      onKeyDown={(event) => event.key === "Escape" && open(null)}
    >
      <header>
        <span class="what">
          <strong>{photoName(photo)}</strong>
          <small class="calm">
            {place(photo)} · {width} × {height}
          </small>
        </span>
        <a class="icon-button" href={photoFile(photo)} download aria-label="Download the photo">
          <Icon name="download" />
        </a>
        <IconButton icon="close" label="Close the photo" onClick={() => open(null)} />
      </header>
      <Picture
        src={photoFile(photo)}
        width={width}
        height={height}
        alt={`What the robot saw from ${place(photo)}`}
      />
    </dialog>
  );
}

/** A child of any map. */
export function PhotoPins({ photos }: { photos: readonly Photo[] }) {
  const shown = photos.find(({ id }) => id === opened.value);
  return (
    <>
      {photos.map((photo) => (
        <Anchor key={photo.id} at={photo} name="photo-pin">
          <IconButton icon="camera" label={photoName(photo)} onClick={() => open(photo)} />
        </Anchor>
      ))}
      {shown && <Viewer key={shown.id} photo={shown} />}
    </>
  );
}

const record = () => attempt("record", tasks.record);

export const photograph = () => attempt("take a photo", () => tasks.record().then(tasks.takePhoto));

export function Photos({ now }: { now: State }) {
  const all = photos.value;
  const offline = link.value !== "live";
  const unarmed = now.mission !== null && !now.armed;
  const note = unarmed ? `Recording mission ${now.mission}` : all.length ? count(all.length, "photo") : "";
  return (
    <Section name="Record and photos" note={note} tone={unarmed ? "active" : "calm"}>
      <p class="help calm">
        Record keeps a mission without arming, while the robot's own joystick drives. A photo starts it too.
      </p>
      <div class="buttons">
        <Button disabled={offline || now.armed} onClick={unarmed ? endMission : record}>
          {unarmed ? "End recording" : "Record"}
        </Button>
        <Button disabled={offline} onClick={photograph}>
          <Icon name="camera" /> Take a photo
        </Button>
      </div>
      {all.length > 0 && (
        <ul class="rows" aria-label="Photos">
          {all.map((photo) => (
            <SavedRow
              key={photo.id}
              name={photoName(photo)}
              detail={place(photo)}
              onDelete={() => attempt("delete the photo", () => tasks.deletePhoto(photo.id))}
            >
              <Button onClick={() => open(photo)}>View</Button>
            </SavedRow>
          ))}
        </ul>
      )}
    </Section>
  );
}
