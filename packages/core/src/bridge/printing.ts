import { interceptOutput } from "../delivery/intercept-output.ts";

export { isIntercepting as isWithholding } from "../delivery/intercept-output.ts";

export const withheldOutput = (action: () => void, spared?: RegExp): string | undefined =>
  interceptOutput(action, spared)?.text;
