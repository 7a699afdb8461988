// The camera or depth picture, which can change places with the map.

import { computed, effect, signal, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { sendInput } from "../link/commands";
import type { Picture } from "../link/stream";
import { liveView } from "../map/view";
import { aiming } from "../model/follow";
import { hello, isViewer, pictures } from "../model/live";
import { isSmall } from "../model/screenSize";
import { CameraOverlay } from "./CameraOverlay";
import { Icon } from "./Icon";
import { photograph } from "./Photos";
import { Sources } from "./Sources";

type Video = Picture | "none";

const NAMES: Record<Video, string> = { camera: "Camera", depth: "Depth", none: "No video" };
const video = signal<Video>("camera");
/** A pick is made in the camera's picture, whichever was chosen. */
const shown = computed(() => (aiming.value ? "camera" : video.value));

/** Asks each new stream for the chosen picture, so that no other takes the link's time. */
function askForVideo(): () => void {
  // If this is lost, so is the stream.
  const ask = (show: Video) => void sendInput({ type: "video", show }).catch(() => {});
  const end = effect(() => void (hello.value && ask(shown.value)));
  return () => {
    end();
    ask("none");
  };
}

function Feed({ which }: { which: Picture }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const shape = useSignal<number | null>(null);
  useEffect(
    () =>
      pictures[which].subscribe((image) => {
        const target = canvas.current;
        if (!image || !target) return;
        const { width, height } = image;
        if (target.width !== width || target.height !== height) Object.assign(target, { width, height });
        target.getContext("2d", { alpha: false })?.drawImage(image, 0, 0);
        shape.value = height / width;
      }),
    [which, shape],
  );
  return (
    <>
      <canvas ref={canvas} width={4} height={3} role="img" aria-label={`${NAMES[which]} picture`} />
      {shape.value === null && <span class="waiting">No picture yet</span>}
      {shape.value !== null && which === "camera" && <CameraOverlay shape={shape.value} />}
    </>
  );
}

export function Insets() {
  useEffect(askForVideo, []);
  const swapped = useSignal(false);
  const which = shown.value;
  const feed = which !== "none" && <Feed key={which} which={which} />;
  const large = (swapped.value || aiming.value !== null) && feed;
  const swap = () => {
    swapped.value = !swapped.value;
    liveView.follow();
  };
  return (
    <>
      {large && <div class="big-picture">{large}</div>}
      <div class="insets">
        <div class={`inset card ${feed ? "" : "off"}`}>
          {!large && feed}
          <select
            aria-label="Picture"
            value={which}
            onChange={(event) => {
              video.value = event.currentTarget.value as Video;
            }}
          >
            {Object.entries(NAMES).map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
          {feed && (
            <button
              type="button"
              aria-label="Swap picture and map"
              title="Swap picture and map"
              onClick={swap}
            >
              <Icon name="swap" />
            </button>
          )}
          {feed && !large && !isViewer.value && (
            <button
              type="button"
              class="shutter"
              aria-label="Photograph this"
              title="Take a photo"
              onClick={photograph}
            >
              <Icon name="camera" />
            </button>
          )}
        </div>
        {!isSmall.value && !large && <Sources />}
      </div>
    </>
  );
}
