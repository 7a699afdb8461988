// Small pieces that several screens use.

import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./Icon";

interface ButtonProps {
  onClick(): unknown;
  primary?: boolean;
  disabled?: boolean;
  /** Whether quick clicks each count. */
  repeats?: boolean;
  children: ComponentChildren;
}

export function Button({ onClick, primary, disabled, repeats, children }: ButtonProps) {
  return (
    <button
      type="button"
      class={primary ? "button primary" : "button"}
      disabled={disabled}
      // One step's button takes the place of the last, so a double click must not press both.
      onClick={(event) => (repeats || event.detail < 2) && onClick()}
    >
      {children}
    </button>
  );
}

/** Named figures, side by side. */
export function Figures({ of }: { of: Record<string, string> }) {
  return (
    <dl class="figures">
      {Object.entries(of).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Says why there is nothing to show, and what to do about it. */
export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children: ComponentChildren;
}) {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}
