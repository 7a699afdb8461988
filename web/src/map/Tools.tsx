// The scale bar, and the buttons that move the view.

import { size } from "../model/format";
import { Icon } from "../ui/Icon";
import { BasemapNote, BasemapToggle, NorthUp } from "./EarthTools";
import { ZOOM_STEP } from "./gestures";
import { useView } from "./view";

export function Tools() {
  const view = useView();
  const { chasing, following, scaleStep, is3D, viewport } = view;
  const followLabel = view.scene.whole.value ? "Fit the map" : "Follow the robot";
  return (
    <div class="tools">
      <div class="buttons card">
        <NorthUp />
        <BasemapToggle />
        {is3D.value && (
          <button
            type="button"
            aria-label="Chase the robot"
            title="Chase the robot"
            aria-pressed={chasing.value}
            onClick={() => view.setChasing(!chasing.value)}
          >
            <Icon name="chase" />
          </button>
        )}
        {is3D.value && (
          <button
            type="button"
            aria-label="Turn the view"
            title="Turn the view"
            onClick={() => view.orbit(Math.PI / 4, 0)}
          >
            <Icon name="turn" />
          </button>
        )}
        <button
          type="button"
          title="Show the ground in 3D"
          aria-pressed={is3D.value}
          onClick={() => view.set3D(!is3D.value)}
        >
          3D
        </button>
        <button type="button" aria-label="Zoom in" title="Zoom in" onClick={() => view.zoom(ZOOM_STEP)}>
          <Icon name="plus" />
        </button>
        <button type="button" aria-label="Zoom out" title="Zoom out" onClick={() => view.zoom(1 / ZOOM_STEP)}>
          <Icon name="minus" />
        </button>
        <button
          type="button"
          aria-label={followLabel}
          title={followLabel}
          aria-pressed={following.value}
          onClick={() => view.follow()}
        >
          <Icon name="locate" />
        </button>
      </div>
      <div class="scale-bar" style={{ width: `${scaleStep.value * viewport.value.scale}px` }}>
        {size(scaleStep.value)}
      </div>
      <BasemapNote />
    </div>
  );
}
