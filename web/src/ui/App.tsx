import { link } from "../model/live";
import { isRefusedLink, reported, screen } from "../model/screen";
import { Missions } from "../review/Missions";
import { Reports } from "../review/Reports";
import { Alerts } from "./Alerts";
import { CalibrationScreen } from "./Calibration";
import { Load } from "./Load";
import { MapScreen } from "./MapScreen";
import { Empty } from "./parts";
import { TopBar } from "./TopBar";

function Screen() {
  if (isRefusedLink) {
    return (
      <main>
        <Empty icon="lock" title="This link does not sign you in">
          <p>
            It may have been cut off, or replaced by a newer one. Copy the whole link, or get another from
            “cairn link”.
          </p>
          <a class="button" href="/">
            Open the console
          </a>
        </Empty>
      </main>
    );
  }
  switch (link.value) {
    case "signed out":
      return (
        <main>
          <Empty icon="lock" title="You are not signed in">
            <p>
              Open the link that Cairn printed when it started, or one from “cairn link”. It signs this
              browser in, and looks like this:
            </p>
            <code>{location.origin}/link/…</code>
          </Empty>
        </main>
      );
    case "unreachable":
      return (
        <main>
          <Empty icon="warning" title="Cairn is not answering">
            <p>Check that it is running and that this device is on its network. The console keeps trying.</p>
          </Empty>
        </main>
      );
    case "connecting":
      return (
        <main>
          <Empty icon="locate" title="Connecting">
            <p>Waiting for the first word from the robot.</p>
          </Empty>
        </main>
      );
    default:
      return {
        map: <MapScreen />,
        missions: <Missions />,
        reports: reported.value.mission || reported.value.routine ? <Reports /> : <Missions />,
        load: <Load />,
        calibration: <CalibrationScreen />,
      }[screen.value];
  }
}

export function App() {
  return (
    <>
      <TopBar />
      <Alerts />
      <Screen />
    </>
  );
}
