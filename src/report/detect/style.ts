import { ABOVE, BELOW } from "../../figures/theme";

/** Of labelled events. */
export const [FOUND, MISSED] = ["#1b7a43", "#b45309"];

/** Of the chosen sensor's events. */
export const MARKED = "#8a63d2";

/** One column on a phone, the events beside the views on a tablet, and the map beside the sensor on a laptop. */
export const REPORT_STYLE = `
html { overflow-y: scroll; }
body { background: var(--wash); font-size: 15px; }
main { max-width: 1720px; padding: 12px 16px 40px; }
h1 { font-size: 1.4rem; margin: 4px 0; overflow-wrap: anywhere; }
h2 { font-size: 1.05rem; margin: 0; }
section { background: #fff; border: 1px solid var(--faint); border-radius: 8px; padding: 12px 14px; min-width: 0; }
section p { margin: 6px 0 0; }
.note { font-size: 0.82rem; }
.views > .note { margin: 0 4px; }
.note:empty, #chosen-label:empty { display: none; }
.facts { display: flex; flex-wrap: wrap; gap: 0 20px; margin: 0 0 12px; color: var(--muted); }
.facts .links { margin-left: auto; display: flex; gap: 16px; }
.explorer, .views, #about { display: grid; gap: 12px; grid-template-columns: minmax(0, 1fr); }
#about { margin-top: 12px; grid-template-columns: repeat(auto-fit, minmax(min(270px, 100%), 1fr)); }

button, select, [type=search] { font: inherit; font-size: 0.875rem; color: inherit; background: #fff; min-height: 30px;
  border: 1px solid #c5cbd3; border-radius: 6px; padding: 2px 10px; cursor: pointer; }
button:hover:enabled { border-color: var(--accent); }
button:disabled { opacity: 0.45; cursor: default; }
select { min-width: 0; max-width: 100%; text-overflow: ellipsis; }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 10px; margin-bottom: 6px; }
.group { display: flex; gap: 4px; }
#sensor { flex: 1 1 90px; width: 90px; max-width: 340px; }
#sensor + .group, #heatmap-whole { margin-left: auto; }
#map-time { flex: 1; font-variant-numeric: tabular-nums; white-space: nowrap; }
#slider { flex: 1; min-width: 0; accent-color: var(--accent); }
#play { width: 62px; }
#filters { display: grid; grid-template-columns: 1fr 1fr; gap: 6px; margin-top: 8px; }
#filters input { grid-column: 1 / -1; cursor: text; }
#all-events, .save button { min-height: 24px; padding: 0 6px; font-size: 0.78rem; }
.save { display: flex; justify-content: flex-end; align-items: center; gap: 4px; }
#story-view, #spread-view { grid-column: 1 / -1; }
#reading { font-size: 0.85rem; font-variant-numeric: tabular-nums; }
.pair { display: grid; gap: 12px 28px; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); }
#members { max-height: 400px; }
#members td:not(:nth-child(2)) { overflow-wrap: normal; }
.list [aria-current] button { background: var(--accent); border-color: var(--accent); color: #fff; }
.list .marked > :first-child { box-shadow: inset 4px 0 ${MARKED}; }
.list > button { margin: 8px 12px; padding: 0 10px; }

#events { display: flex; flex-direction: column; max-height: 56vh; }
.list { overflow-y: auto; margin: 4px -14px -4px; }
.list table { width: 100%; font-size: 0.85rem; line-height: 1.35; }
.list th { position: sticky; top: 0; background: #fff; white-space: nowrap; font-weight: 500; color: var(--muted); border: 0; box-shadow: 0 1px var(--faint); }
.list th, .list td { padding: 6px 4px; vertical-align: top; overflow-wrap: anywhere; }
.list tr > :first-child { padding-left: 12px; width: 1%; }
.list tr > :last-child { padding-right: 12px; width: 1%; }
.list button { min-height: 24px; min-width: 26px; padding: 0 3px; font-size: 0.8rem; white-space: nowrap; }
.list tbody tr { cursor: pointer; }
.list tbody tr:hover { background: var(--wash); }
.list tbody tr[aria-current] { background: #e8f1fa; }
.below { color: ${BELOW}; font-weight: 600; }
.above { color: ${ABOVE}; font-weight: 600; }
td.part { padding-left: 1.2em; box-shadow: inset 3px 0 #c9ced6; }
.tag { font-size: 0.78rem; color: var(--muted); }
.tag.found { color: ${FOUND}; font-weight: 600; }
.tag.missed { color: ${MISSED}; font-weight: 600; }
#labels { grid-column: 1 / -1; }
#labels figure { margin: 6px 0; font-size: 0.875rem; }
#labels .list { max-height: 220px; }
#labels .tag { white-space: nowrap; }

dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 2px 16px; margin: 8px 0; font-size: 0.875rem; }
dt { color: var(--muted); }
dd { margin: 0; overflow-wrap: anywhere; }
.unmatched { margin-top: 6px; }
.unmatched ul { margin: 0; max-height: 160px; overflow-y: auto; }

@media (max-width: 500px) {
  main { padding: 8px 8px 24px; }
  .facts .links { margin-left: 0; }
  #events { max-height: 70vh; }
}
@media (min-width: 820px) {
  .explorer { grid-template-columns: 330px minmax(0, 1fr); align-items: start; }
  #events { position: sticky; top: 12px; max-height: calc(100vh - 24px); }
}
@media (min-width: 1240px) {
  .with-map { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); }
  .with-map #network-view, .with-map #heatmap-view { grid-column: 1 / -1; }
}
`;
