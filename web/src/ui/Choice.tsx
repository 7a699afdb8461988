// Labelled fields whose value is the server's. Each reports a change once it is complete.

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  /** Each value, with its words. */
  options: (readonly [T, string])[];
  onChange(value: T): unknown;
}

export function Choice<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  return (
    <label class="field">
      {label}
      <span>
        <select
          value={value}
          onChange={({ currentTarget: select }) => {
            const chosen = select.value as T;
            select.value = value; // until the change has been taken
            onChange(chosen);
          }}
        >
          {options.map(([option, words]) => (
            <option key={option} value={option}>
              {words}
            </option>
          ))}
        </select>
      </span>
    </label>
  );
}

interface EntryProps {
  label: string;
  type: "text" | "number" | "time";
  value: string | number | undefined;
  unit?: string;
  /** What an empty field means. */
  placeholder?: string;
  onChange(value: string): unknown;
}

export function Entry({ label, type, value = "", unit, placeholder, onChange }: EntryProps) {
  return (
    <label class="field">
      {label}
      <span>
        {/* The key lets the server's value replace the text, and nothing else does while it is typed. */}
        <input
          key={value}
          type={type as "text"}
          step={type === "number" ? "any" : undefined}
          defaultValue={String(value)}
          placeholder={placeholder}
          onBlur={({ currentTarget: input }) => input.value !== String(value) && onChange(input.value)}
          onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
        />
        {unit}
      </span>
    </label>
  );
}
