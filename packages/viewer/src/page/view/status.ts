import type { Store } from "../model/store.ts";
import { byId, formatCount, setText } from "./dom.ts";

const ALERT_MILLIS = 10_000;

let alertTimer: ReturnType<typeof setTimeout> | undefined;

/** Shows a message for a while; without one, removes the present one. */
export function showAlert(text?: string): void {
  clearTimeout(alertTimer);
  byId("alert").textContent = text ?? "";
  byId("alert").hidden = text === undefined;
  if (text !== undefined) alertTimer = setTimeout(showAlert, ALERT_MILLIS);
}

/** Draws the footer and the buttons that depend on the state. `problem` says why the page is not live, if it is not. */
export function drawStatus(store: Store, following: boolean, problem: string | undefined): void {
  const { shown, counts, paused, filter } = store;
  const status = byId("status");
  setText(status, problem ?? (paused ? "Paused" : "Live"));
  status.className = problem ? "ended" : paused ? "paused" : "live";

  const filtered = Object.values(filter).some((part) => part !== undefined);
  const visible = shown.length - counts.notes;
  const share = visible < counts.records ? `${formatCount(visible)} of ` : "";
  const waiting = store.waiting > 0 ? `, ${formatCount(store.waiting)} waiting` : "";
  setText(
    byId("count"),
    `${share}${formatCount(counts.records)} ${counts.records === 1 ? "record" : "records"}${waiting}`,
  );
  byId("empty").hidden = visible > 0;
  const compares = /^[^"]*[=<>~]/.test(filter.query ?? "");
  byId("as-text").hidden = !compares || counts.records === 0 || store.queryError !== undefined;
  byId<HTMLButtonElement>("download").disabled = visible === 0;
  setText(byId("empty-reason"), counts.records === 0 ? "No records yet" : "No record matches the filters");

  setText(byId("pause"), paused ? "Resume" : "Pause");
  byId("pause").classList.toggle("on", paused);
  byId("follow").hidden = following || visible === 0;
  byId("reset").hidden = !filtered;
  byId("fold").hidden = counts.calls === 0;
  setText(byId("fold"), store.foldsCalls ? "Unfold calls" : "Fold calls");
}
