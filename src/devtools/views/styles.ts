// An important rule of a shadow root beats the page's, even an important one, so nothing is inherited.
const HOST = `
:host { all: initial !important; display: contents !important; }
:host([hidden]), :host(.ng-hide) { display: none !important; }
:host::before, :host::after { content: none !important; }
`;

// Sizes are in px, because the app decides what a rem is.
const FRAME = `
.dock {
  --surface: #fff; --sunken: #f1f3f7; --line: #d9dde5; --control: #7b8494;
  --text: #1a2029; --muted: #535d6d; --accent: #2751c9;
  --good: #156b3a; --bad: #b3261e; --warn: #6b4300; --warn-ground: #fff0cc;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  --gap: 12px; --width: 420px;
  display: block; position: fixed; z-index: 2147483647; inset: auto var(--gap) var(--gap) auto;
  margin: 0; padding: 0; border: 0; overflow: visible; background: none;
  transform: translateX(max(
    -1 * var(--place) * (var(--width) + var(--gap)),
    100% - 100vw + 2 * var(--gap)
  ));
  color: var(--text); color-scheme: light; accent-color: var(--accent);
  font: 13px/1.45 system-ui, sans-serif; direction: ltr; -webkit-text-size-adjust: 100%;
}
@media (prefers-color-scheme: dark) {
  .dock {
    --surface: #1a1f28; --sunken: #12161d; --line: #323a48; --control: #7b8698;
    --text: #e8ebf1; --muted: #a5aebd; --accent: #93b1ff;
    --good: #6fd79b; --bad: #ff9c94; --warn: #ffd88a; --warn-ground: #3a2e12;
    color-scheme: dark;
  }
}
:host([left]) .dock {
  inset: auto auto var(--gap) var(--gap);
  transform: translateX(min(var(--place) * (var(--width) + var(--gap)), 100vw - 100% - 2 * var(--gap)));
}
@media print { .dock { display: none; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
::backdrop { display: none; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
p, pre, ol, ul { margin: 0; padding: 0; list-style: none; }
button, [type=search] {
  min-height: 28px; padding: 0 10px; border: 1px solid var(--control); border-radius: 6px;
  background: var(--surface); color: inherit; font: inherit; white-space: nowrap;
}
button { cursor: pointer; }
button:hover, [aria-expanded=true] { background: var(--sunken); }
::placeholder { color: var(--muted); opacity: 1; }

.launcher, .sheet { box-shadow: 0 4px 20px rgb(0 0 0 / 0.22); }
.launcher {
  display: flex; align-items: center; gap: 8px;
  min-height: 34px; padding: 0 14px; border-radius: 17px; font-weight: 600;
}
.badge {
  padding: 1px 8px; border-radius: 10px;
  background: var(--warn-ground); color: var(--warn); font-size: 12px; font-weight: 600;
}
.sheet {
  display: flex; flex-direction: column; overflow: hidden;
  width: min(var(--width), 100vw - 2 * var(--gap)); height: min(520px, 100vh - 2 * var(--gap));
  border: 1px solid var(--control); border-radius: 10px; background: var(--surface);
}
@media (max-width: 600px) {
  .dock { --gap: 6px; --width: 100vw; }
  .sheet { height: min(max(50vh, 280px), 100vh - 2 * var(--gap)); }
}
.head {
  display: flex; align-items: center; gap: 4px; padding: 0 6px 0 2px;
  border-bottom: 1px solid var(--line); background: var(--sunken);
}
[role=tablist] { display: flex; margin-right: auto; }
[role=tab], .close { border: 0; background: none; color: var(--muted); }
[role=tab] { height: 40px; border-radius: 0; font-weight: 600; outline-offset: -4px; }
[role=tab]:hover, .close:hover { color: var(--text); }
[role=tab][aria-selected=true] {
  padding-top: 2px; border-bottom: 2px solid; color: var(--accent);
}
[role=tab] { padding-inline: 8px; }
@media (max-width: 430px) {
  [role=tab] { padding-inline: 5px; font-size: 12px; }
  .head { flex-wrap: wrap; gap: 0; }
  .head .badge { order: 1; width: 100%; margin: 4px 0 4px 4px; text-align: center; }
}
.close { flex: none; width: 30px; padding: 0; font-size: 20px; line-height: 1; }
.view {
  flex: 1; overflow: hidden auto; overscroll-behavior: contain;
  scroll-padding-top: 52px; outline-offset: -2px;
}
.toolbar {
  position: sticky; top: 0; z-index: 1; display: flex; align-items: center; gap: 10px;
  padding: 8px 12px; border-bottom: 1px solid var(--line); background: var(--surface);
}
.view:focus-visible .toolbar { margin: 0 2px; padding-inline: 10px; }
.toolbar button { margin-left: auto; }
.counts { font-weight: 600; font-variant-numeric: tabular-nums; }
.note { padding: 20px 12px; color: var(--muted); text-align: center; }
.url {
  display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 8; overflow: hidden;
  font: 12px/1.5 var(--mono); word-break: break-all;
}
.facts, .duration { color: var(--muted); font-size: 12px; font-variant-numeric: tabular-nums; }
`;

const REQUESTS = `
.history .toolbar { flex-wrap: wrap; row-gap: 6px; }
.history .counts { width: 100%; }
.requests li {
  --tone: var(--accent);
  display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 1px 10px; padding: 8px 12px 2px;
}
.requests .opens-burst { padding-bottom: 12px; border-bottom: 1px solid var(--line); }
.requests [data-state=done] { --tone: var(--good); }
.requests [data-state=failed], .requests [data-state=timed-out] { --tone: var(--bad); }
.requests [data-state=aborted] { --tone: var(--muted); }
.requests [data-state=cached] .url, .requests [data-state=joined] .url,
.requests [data-state=batched] .url { color: var(--muted); }
.status { color: var(--tone); font-size: 12px; font-weight: 700; }
.status, .duration { text-align: right; }
.sharing { margin-left: 6px; color: var(--text); }
.cause { grid-column: 1 / -1; overflow-wrap: anywhere; }
.track {
  position: relative; grid-column: 1 / -1; height: 7px; margin-top: 2px; overflow: hidden;
  border-radius: 2px; background: var(--sunken);
}
.bar {
  position: absolute; min-width: 3px; height: 100%;
  border: 1px solid var(--tone); border-radius: 2px; background: var(--tone);
}
[data-state=failed] .bar, [data-state=timed-out] .bar {
  background: repeating-linear-gradient(135deg, var(--tone) 0 3px, transparent 3px 6px);
}
[data-state=aborted] .bar { border-style: dashed; background: none; }
`;

// The changes stay at the foot, so that no button moves from under the pointer when one opens.
const CACHE = `
.cache { display: flex; flex-direction: column; min-height: 100%; }
.cache .counts { white-space: nowrap; }
[type=search] { flex: 1; min-width: 0; }
@media (pointer: coarse) { [type=search] { font-size: 16px; } }
.entries li {
  display: grid; grid-template-columns: minmax(0, 1fr) auto; column-gap: 10px;
  padding: 8px 12px; border-bottom: 1px solid var(--line);
}
.entries button { font-size: 12px; }
.actions { display: flex; align-items: center; gap: 6px; grid-area: 1 / 2 / 3; }
.look { display: grid; justify-items: start; gap: 6px; grid-column: 1 / -1; margin-top: 8px; }
pre {
  width: 100%; max-height: 220px; padding: 8px 10px; overflow: auto; border-radius: 6px;
  background: var(--sunken); font: 12px/1.5 var(--mono); white-space: pre-wrap; word-break: break-all;
}
.changes {
  position: sticky; bottom: 0; margin-top: auto; padding: 8px 12px;
  border-top: 1px solid var(--line); background: var(--warn-ground);
}
.changes p { color: var(--warn); font-weight: 600; }
.changes ul { max-height: 96px; overflow-y: auto; }
.changes li { padding-top: 4px; }
.view:has(.changes:not([hidden])) { scroll-padding-bottom: 140px; }
`;

const FINDINGS = `
.advice .toolbar { gap: 6px; }
.advice .counts { margin-right: auto; }
.advice .toolbar button { margin-left: 0; padding-inline: 8px; font-size: 12px; }
.intro { padding: 8px 12px; border-bottom: 1px solid var(--line); background: var(--sunken); }
@media (max-width: 600px) {
  .sheet:has(.findings li) { height: min(max(85vh, 280px), 100vh - 2 * var(--gap)); }
}
.findings li {
  display: grid; grid-template-columns: minmax(0, 1fr) auto; align-items: baseline; gap: 4px 8px;
  padding: 10px 12px; border-bottom: 1px solid var(--line); overflow-wrap: anywhere;
}
.findings li > * { grid-column: 1 / -1; }
.findings li > .facts { grid-area: 1 / 2; }
.findings li > .kind {
  grid-column: 1; justify-self: start;
  padding: 1px 8px; border-radius: 10px; background: var(--sunken); font-size: 12px;
}
.findings .kind.is-fault { background: var(--warn-ground); color: var(--warn); }
.advice .url { display: block; overflow: visible; }
.segment {
  min-height: 24px; max-width: 100%; padding: 0 2px; border: 0; border-radius: 4px; text-align: left;
  text-decoration: underline dotted var(--control); text-underline-offset: 4px; white-space: normal;
}
.segment[aria-pressed=true] { color: var(--accent); font-weight: 700; }
.offer { display: grid; grid-template-columns: minmax(0, 1fr); gap: 4px; padding-left: 26px; }
.offer label:not(.field) { display: flex; gap: 8px; margin-left: -26px; cursor: pointer; }
.offer label ~ label:not(.field) { margin-left: 0; }
.offer [type=checkbox] { flex: none; width: 18px; height: 18px; margin: 0; cursor: pointer; }
.question, .field, .findings li > .fix, .shielded p { color: var(--muted); }
.saving { display: block; }
.saving, .total { color: var(--good); font-weight: 600; }
.hint, .reminder { color: var(--warn); }
.list-url {
  width: 100%; min-height: 28px; padding: 0 8px; border: 1px solid var(--control); border-radius: 6px;
  background: var(--surface); color: var(--text); font: 12px var(--mono);
}
.list-url[aria-invalid=true] { border-color: var(--bad); }
@media (pointer: coarse) { .list-url { font-size: 16px; } }
.more { margin: 12px 12px 0; }
.shielded { padding: 12px 12px 0; }
.suggestion { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; padding: 12px; }
.suggestion pre {
  max-height: none; word-break: normal; overflow-wrap: anywhere; text-indent: 4ch hanging each-line;
}
.trial {
  position: sticky; bottom: 0; display: flex; flex-wrap: wrap; align-items: center; gap: 0 8px;
  padding: 8px 12px; border-top: 1px solid var(--line); background: var(--surface);
}
.view:has(.trial:not([hidden])) { scroll-padding-bottom: 70px; }
.trial input { width: 18px; height: 24px; margin: 0; cursor: pointer; }
.trial button { margin-left: auto; }
.saved { width: 100%; color: var(--good); font-weight: 600; }
`;

const NETWORK = `
.conditions {
  display: grid; grid-template-columns: auto minmax(0, 1fr) 60px; grid-auto-rows: 36px;
  align-items: center; column-gap: 14px; padding: 8px 12px;
}
.conditions input { height: 24px; margin: 0; cursor: pointer; }
.conditions [type=checkbox] { width: 18px; }
.reading { font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
.problem { color: var(--bad); }
.setting {
  padding: 12px; border-top: 1px solid var(--line); color: var(--muted); overflow-wrap: anywhere;
}
code { color: var(--text); font: 12px var(--mono); }
`;

export const STYLES = HOST + FRAME + REQUESTS + CACHE + FINDINGS + NETWORK;
