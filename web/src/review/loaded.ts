import { useEffect, useState } from "preact/hooks";
import { explain } from "../link/api";

/** Loads something whenever its inputs change. Until it has come, there is neither a value nor a failure. */
export function useLoaded<T>(load: () => Promise<T>, inputs: unknown[]) {
  const [answer, setAnswer] = useState<{ value?: T; failure?: string }>({});
  useEffect(() => {
    let wanted = true;
    setAnswer({});
    load().then(
      (value) => wanted && setAnswer({ value }),
      (error) => wanted && setAnswer({ failure: explain(error) }),
    );
    return () => {
      wanted = false;
    };
  }, inputs);
  return answer;
}
