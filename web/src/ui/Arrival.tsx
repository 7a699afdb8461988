// The fields for how the robot is to arrive: its heading, and how near is near enough.

import { useSignal } from "@preact/signals";
import type { Arrival } from "../link/protocol";
import { wrapAngle } from "../model/shape";

const DEGREE = Math.PI / 180;

interface FieldProps {
  label: string;
  unit: "°" | "cm";
  /** What an empty field means. */
  empty: string;
  /** In radians or metres. */
  value: number | undefined;
  min?: number;
  onChange(value: number | undefined): void;
}

/** A number that may be left out. It is taken as it is typed, and keeps the operator's spelling meanwhile. */
function OptionalField({ label, unit, empty, value, min, onChange }: FieldProps) {
  const typed = useSignal<string | null>(null);
  const size = unit === "°" ? DEGREE : 0.01;
  return (
    <label class="field">
      {label}
      <span>
        <input
          type="number"
          step="any"
          min={min}
          placeholder={empty}
          value={typed.value ?? (value === undefined ? "" : Number((value / size).toFixed(1)))}
          onInput={({ currentTarget: input }) => {
            typed.value = input.value;
            if (input.validity.valid) onChange(input.value === "" ? undefined : input.valueAsNumber * size);
          }}
          onBlur={() => {
            typed.value = null;
          }}
        />
        {unit}
      </span>
    </label>
  );
}

interface ArrivalProps {
  of: Arrival;
  label: string;
  onChange(change: Arrival): void;
  /** Called when a field's new value is final. */
  onDone?(): void;
}

export function ArrivalFields({ of, label, onChange, onDone }: ArrivalProps) {
  return (
    <fieldset class="fields arrival" aria-label={label} onChange={onDone}>
      <OptionalField
        label="Heading"
        unit="°"
        empty="any"
        value={of.yaw}
        onChange={(yaw) => onChange({ yaw: yaw === undefined ? yaw : wrapAngle(yaw) })}
      />
      <OptionalField
        label="Give or take"
        unit="°"
        empty="auto"
        min={0}
        value={of.yaw_tolerance}
        onChange={(yaw_tolerance) => onChange({ yaw_tolerance })}
      />
      <OptionalField
        label="Stop within"
        unit="cm"
        empty="auto"
        min={0}
        value={of.tolerance}
        onChange={(tolerance) => onChange({ tolerance })}
      />
    </fieldset>
  );
}
