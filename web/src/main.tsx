// The console. Imports run one way: ui and map → model → link.
//   link   speaks to the server
//   model  holds what is known, and gives the operator's orders
//   map    draws the terrain and what is on it
//   ui     is the screens around the map
//   review is those of stored missions

import { computed } from "@preact/signals";
import { render } from "preact";
import { selected } from "./map/layers";
import { endAlignmentWithTheSearch } from "./model/alignment";
import { keepBasemapFresh } from "./model/basemap";
import { keepBlockageFresh } from "./model/blockage";
import { keepColoursFresh } from "./model/colours";
import { keepControl } from "./model/control";
import { keepPreviewFresh } from "./model/draft";
import { keepFloorsFresh } from "./model/floors";
import { keepTargetFresh } from "./model/follow";
import { driveOnGamepad } from "./model/gamepad";
import { endHintsWithTheSearch } from "./model/hint";
import { connect } from "./model/live";
import { reportEndings } from "./model/orders";
import { keepPriorFresh } from "./model/prior";
import { reportRestarts } from "./model/restart";
import { keepRoutinesFresh } from "./model/routines";
import { keepSavedFresh } from "./model/saved";
import { keepSimulationFresh } from "./model/scenarios";
import { returnAfterSigningIn } from "./model/screen";
import { keepSiteFresh } from "./model/site";
import { keepLookFresh } from "./model/stairs";
import { stopOnSpace } from "./model/stop";
import { driveOnKeys } from "./model/teleop";
import { App } from "./ui/App";
import "./style/theme.css";
import "./style/parts.css";
import "./style/top-bar.css";
import "./style/map.css";
import "./style/shape.css";
import "./style/probe.css";
import "./style/inset.css";
import "./style/furniture.css";
import "./style/route.css";
import "./style/panel.css";
import "./style/activities.css";
import "./style/tasks.css";
import "./style/site.css";
import "./style/earth.css";
import "./style/position.css";
import "./style/stairs.css";
import "./style/floors.css";
import "./style/scenarios.css";
import "./style/follow.css";
import "./style/preflight.css";
import "./style/sources.css";
import "./style/figures-screen.css";
import "./style/load.css";
import "./style/calibration.css";
import "./style/missions.css";
import "./style/routines.css";
import "./style/reports.css";
import "./style/review.css";
import "./style/review-sheet.css";

stopOnSpace();
keepControl();
driveOnKeys();
driveOnGamepad();
keepSavedFresh();
keepSiteFresh();
keepFloorsFresh();
keepRoutinesFresh();
keepSimulationFresh();
keepPriorFresh();
keepColoursFresh(computed(() => selected.value === "Camera"));
endAlignmentWithTheSearch();
keepBasemapFresh();
endHintsWithTheSearch();
keepPreviewFresh();
keepBlockageFresh();
keepLookFresh();
keepTargetFresh();
reportEndings();
reportRestarts();
returnAfterSigningIn();
connect();
render(<App />, document.body);
