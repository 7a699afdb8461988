// What the operator must not miss, under the top bar of every screen.

import { link, silence, state } from "../model/live";
import { notice } from "../model/notice";
import { unconfirmed } from "../model/stop";
import { duration, sentence } from "../model/words";
import { Icon } from "./Icon";

export function Alerts() {
  const dismiss = () => {
    notice.value = null;
  };
  return (
    <div class="alerts">
      {unconfirmed.value && link.value !== "live" && (
        <p class="alert alarm" role="alert">
          <Icon name="warning" />
          <span>
            <strong>Stop is not confirmed.</strong> The robot may still be moving.
          </span>
        </p>
      )}
      {link.value === "stale" && (
        <p class="alert warning" role="alert">
          <Icon name="warning" />
          <span>
            <strong>This view is not live.</strong>{" "}
            <span aria-hidden="true">It is {duration(silence.value)} old.</span> Reconnecting…
          </span>
        </p>
      )}
      {state.value?.alarms.map(({ name, text }) => (
        <p key={name} class="alert warning" role="alert">
          <Icon name="warning" />
          <span>{sentence(text)}</span>
        </p>
      ))}
      {notice.value && (
        <p class="alert" role="alert">
          <Icon name="warning" />
          <span>{sentence(notice.value)}</span>
          <button type="button" aria-label="Dismiss" onClick={dismiss}>
            <Icon name="close" />
          </button>
        </p>
      )}
    </div>
  );
}
