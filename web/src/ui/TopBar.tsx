// What must be seen on every screen: the source, the mode, the link, and Stop.

import logo from "../cairn.svg";
import { controller } from "../model/control";
import { capital, duration, type Status, size, status } from "../model/format";
import {
  age,
  hello,
  isReceiving,
  isRecording,
  isStopped,
  isViewer,
  link,
  linkAge,
  state,
} from "../model/live";
import { screen, screens } from "../model/screen";
import { stop, unconfirmed } from "../model/stop";
import { Icon } from "./Icon";
import { Figures } from "./parts";

const CONTROLLERS = { you: "You", another: "Another", nobody: "Nobody" };

function Source() {
  if (!hello.value) return null;
  const { source, name, world } = hello.value;
  return (
    <div class="source">
      <strong class="badge">{capital(source)}</strong>
      <span>{source === "recording" ? world || name : [name, world].filter(Boolean).join(" · ")}</span>
    </div>
  );
}

function currentStatus(): Status {
  if (link.value === "signed out") return { tone: "calm", title: "Not signed in" };
  if (!state.value) return { tone: "calm", title: "Connecting" };
  const last = status(state.value, isRecording.value);
  if (link.value === "live") return last;
  return {
    tone: "warning",
    title: isReceiving.value ? "Not live" : "No link",
    reason: `last known: ${last.title.toLowerCase()}`,
  };
}

function Mode() {
  const { tone, title, reason } = currentStatus();
  return (
    <div class={`mode ${tone}`} role="status" aria-label="Mode" title={reason}>
      <strong>{title}</strong>
      <span>{reason || null}</span>
    </div>
  );
}

function Vitals() {
  if (!state.value || link.value === "signed out") return null;
  const { located, uncertainty, battery } = state.value;
  const who =
    (controller.value === "another" && state.value.controller?.name) || CONTROLLERS[controller.value];
  const charge = battery?.charge ?? null;
  return (
    <Figures
      of={{
        ...(!isRecording.value && {
          Control: isViewer.value ? "View only" : link.value === "live" ? who : "Unknown",
        }),
        ...(!isRecording.value && { Battery: charge === null ? "No data" : `${Math.floor(100 * charge)} %` }),
        Position:
          located && uncertainty !== null ? `± ${size(Math.ceil(uncertainty * 1000) / 1000)}` : "Unknown",
        "Link age": link.value === "live" ? `${linkAge.value.toFixed(1)} s` : duration(age.value),
      }}
    />
  );
}

function StopButton() {
  const [look, label, hint] = unconfirmed.value
    ? ["unconfirmed", "Stop", "not confirmed"]
    : isStopped.value && link.value === "live"
      ? ["latched", "Stopped", ""]
      : ["", "Stop", "space bar"];
  return (
    <button type="button" class={`stop ${look}`} aria-keyshortcuts="Space" onClick={stop}>
      <strong>{label}</strong> {hint && <small>{hint}</small>}
    </button>
  );
}

export function TopBar() {
  const current = (name: keyof typeof screens) => (screen.value === name ? "page" : undefined);
  return (
    <header class="top-bar">
      <h1>
        <img src={logo} alt="" />
        <span>Cairn</span>
      </h1>
      <Source />
      <Mode />
      <Vitals />
      <nav class="switch">
        <a href={screens.map} aria-current={current("map")}>
          <Icon name="map" />
          <span>Map</span>
        </a>
        <a href={screens.missions} aria-current={current("missions")}>
          <Icon name="list" />
          <span>Missions</span>
        </a>
        <a href={screens.load} class="minor" title="Load" aria-current={current("load")}>
          <Icon name="gauge" />
          <span>Load</span>
        </a>
        <a href={screens.calibration} class="minor" title="Calibration" aria-current={current("calibration")}>
          <Icon name="sliders" />
          <span>Calibration</span>
        </a>
      </nav>
      <StopButton />
    </header>
  );
}
