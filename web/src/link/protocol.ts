// Short names for the API's types. scripts/api-types.sh generates schema.d.ts from the OpenAPI description.

import type { components } from "./schema";

type Schemas = components["schemas"];

export type Position = Schemas["Position"];
export type Degrees = Schemas["Coordinates"];
/** A point of the map. If it was given in degrees, the server is told those, and follows them as the fixes improve. */
export type Pinned = Position & { pin?: Degrees };
export type Waypoint = Schemas["Waypoint"] & Pinned;
export type KnownPoint = Schemas["KnownPoint"];
export type Receiver = Schemas["ReceiverState"];
export type Manoeuvres = Pick<Schemas["PathMessage"], "reversing" | "tight">;
export type Place = Schemas["Place"];
export type PastSite = Schemas["PastSite"];
export type PriorPicture = Schemas["PriorPicture"];
export type SiteEntry = Schemas["SiteSummary"];
export type SitePicture = Schemas["SitePicture"];
export type Link = Schemas["Link"];
export type Leg = Schemas["Leg"];
export type LevelView = Schemas["LevelView"];
export type Pose = Schemas["Pose"];
export type Lattice = Omit<Schemas["Lattice"], "tile">;
export type Params = Schemas["Params"];
export type Goal = Schemas["Goal"];
export type RouteFigures = Schemas["Figures"];
export type Check = Schemas["Check"];
export type Code = Schemas["Code"];
export type MotionSource = Schemas["MotionSource"];
export type Foot = Schemas["Foot"];
export type State = Schemas["State"];
export type Blockage = Schemas["Blockage"];
export type Problem = Schemas["ProblemDetails"];
export type Calibration = Schemas["Calibration"];
export type Fault = Schemas["Fault"];
export type Load = Schemas["Workload"];
export type Stage = Schemas["Stage"];
export type Target = Schemas["Target"];
export type Climb = Schemas["Climb"];
export type Flight = Schemas["FoundFlight"];
export type FlightEntry = Schemas["FlightEntry"];
export type Way = Climb["direction"];
export type Look = Pick<Schemas["StairsDetection"], "refusal" | "accepted" | "rejected" | "size" | "picture">;
export type Annotation = Schemas["SavedAnnotation"];
export type Photo = Schemas["Photo"];
export type Placement = Schemas["AlignmentBody"];
export type Simulation = Schemas["Simulation"];
export type Mission = Schemas["Mission"];
export type MissionPage = Schemas["Page"];
export type MissionEvent = Schemas["TimedEvent"];
export type Anchor = Schemas["LastAnchor"];
export type Timeline = Schemas["Timeline"];
export type PastMoment = Schemas["PastMoment"];
export type Plots = Schemas["Plots"];
export type Hello = Schemas["HelloMessage"];
export type Answer = Schemas["AnswerMessage"];

export type Point = Readonly<Lattice["origin"]>;
export type Robot = Hello["robot"];
/** How the robot is to arrive at a goal. */
export type Arrival = Omit<Waypoint, keyof Pinned>;
export type Source = Hello["source"];
export type Health = MotionSource["health"];
export type GroundLimits = Required<Schemas["LimitsPatch"]>;
export type Labels = Required<Schemas["Labels"]>;
export type Steering = Required<Schemas["Steering"]>;
export type TileState = Schemas["MapHistory"]["tiles"][number];

/** A goal on the map. If it is a place, the robot is sent to that by name, so that it follows the site's corrections. */
export type Destination = Waypoint & { place?: string; level?: number; stairs?: boolean };

/** A route, or why there is none. The page sets `unanswered` when the server did not reply. */
export type Preview =
  | ({ reachable: true } & Pick<Schemas["Preview"], "path" | "legs"> & Manoeuvres & RouteFigures)
  | ({ reachable: false; reason: string; unanswered?: boolean } & Partial<Schemas["Blocked"]>);

/** A state message, once its changes have been merged into the last state. */
export type StateMessage = Omit<Schemas["StateMessage"], "state"> & { state: State };

/** A text message of the stream, other than an answer. */
export type Message = Exclude<Schemas["ServerMessage"], { type: "state" | "answer" }> | StateMessage;

/** A message that the page sends on the stream. */
export type Input = Schemas["ClientMessage"];

/** The first byte of a binary frame. */
export const Frame = { tiles: 1, camera: 2, depth: 3, forget: 4 } as const;
