// The pieces of the lists in the side panel.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./Icon";
import { Button } from "./parts";

interface IconButtonProps {
  icon: IconName;
  label: string;
  /** Unlike a disabled button, it keeps the keyboard's focus. */
  idle?: boolean;
  pressed?: boolean;
  onClick(): unknown;
}

export function IconButton({ icon, label, idle, pressed, onClick }: IconButtonProps) {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={label}
      aria-disabled={idle}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

interface SavedRowProps {
  name: string;
  detail: string;
  /** Whether the item belongs to an earlier world frame. */
  unaligned?: boolean;
  /** Null if this operator may not delete the item. */
  onDelete: (() => unknown) | null;
  children?: ComponentChildren;
}

/** Something that the server keeps. Deleting it takes a second press, in another place. */
export function SavedRow({ name, detail, unaligned, onDelete, children }: SavedRowProps) {
  const asking = useSignal(false);
  const ask = () => {
    asking.value = !asking.value;
  };
  const confirm = () => {
    asking.value = false;
    return onDelete?.();
  };
  return (
    <li>
      <span class="what">
        <strong>{name}</strong>
        <small class={unaligned ? "warning" : "calm"}>{detail}</small>
      </span>
      {asking.value && onDelete ? <Button onClick={confirm}>Delete</Button> : children}
      {onDelete && (
        <IconButton
          icon={asking.value ? "close" : "bin"}
          label={`${asking.value ? "Keep" : "Delete"} ${name}`}
          onClick={ask}
        />
      )}
    </li>
  );
}

interface FieldProps {
  label: string;
  unit: string;
  value: number;
  onChange(value: number): void;
}

/** A number that is taken as it is typed, and keeps the operator's spelling meanwhile. */
export function NumberField({ label, unit, value, onChange }: FieldProps) {
  const typed = useSignal<string | null>(null);
  return (
    <label class="field">
      {label}
      <span>
        <input
          type="number"
          step="any"
          required
          value={typed.value ?? Number(value.toFixed(2))}
          onInput={({ currentTarget: input }) => {
            typed.value = input.value;
            if (Number.isFinite(input.valueAsNumber)) onChange(input.valueAsNumber);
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
