// The map's tools that need its place on the Earth: north-up, and the base map.

import { basemap, showsBasemap } from "../model/basemap";
import { Icon } from "../ui/Icon";
import { useView } from "./view";
import { axes } from "./viewport";

/** A compass needle, which turns the view so that north is up. */
export function NorthUp() {
  const view = useView();
  const anchor = view.anchor.value;
  if (!anchor) return null;
  const [a, b, c, d] = axes(view.viewport.value);
  const [x, y] = [Math.cos(anchor.heading), Math.sin(anchor.heading)];
  const degrees = Math.round((Math.atan2(a * x + c * y, -(b * x + d * y)) * 180) / Math.PI);
  return (
    <button
      type="button"
      aria-label="North up"
      title="North up"
      aria-pressed={view.northUp.value}
      onClick={() => view.setNorthUp(!view.northUp.value)}
    >
      <svg class="icon needle" viewBox="-12 -12 24 24" aria-hidden="true">
        <g transform={`rotate(${degrees})`}>
          <path class="north" d="M0-10 4 0h-8z" />
          <path d="M0 10 4 0h-8z" />
        </g>
      </svg>
    </button>
  );
}

export function BasemapToggle() {
  if (!basemap.value) return null;
  const placed = useView().isPlaced.value;
  const toggle = () => {
    showsBasemap.value = !showsBasemap.value;
  };
  return (
    <button
      type="button"
      aria-label="Base map"
      title={`Show the base map, ${basemap.value.name}`}
      aria-pressed={showsBasemap.value && placed}
      disabled={!placed}
      onClick={toggle}
    >
      <Icon name="map" />
    </button>
  );
}

/** The base map's credit, or why it is not drawn. */
export function BasemapNote() {
  const placed = useView().isPlaced.value;
  const text = placed ? basemap.value?.attribution : "The base map needs the robot's place on the Earth.";
  return basemap.value && showsBasemap.value && text ? <p class="basemap-note">{text}</p> : null;
}
