import type { ReportEvent } from "../detect/data";
import { amount, counted, headline, whereOf } from "../detect/wording";
import { control, element, make, signedCell } from "./elements";
import { addFilters, chooseListed, FILTERS, sensorsNamed } from "./event-filters";
import type { Explorer, View } from "./explorer";
import { RowList } from "./row-list";

/** An event can overlap a label none of whose cells stood out. That label was missed, so the event does not bear its name. */
function labelTag({ data }: Explorer, { labels: met = [] }: ReportEvent): HTMLElement {
  const [first, ...others] = met.filter((label) => data.labels![label].delay !== null);
  if (first === undefined)
    return make("div", { className: "tag" }, met.length > 0 ? "Near a missed label" : "No label");
  const name = data.labels![first].description ?? `Label ${first + 1}`;
  return make(
    "div",
    { className: "tag found" },
    name + (others.length > 0 ? ` and ${others.length} more` : ""),
  );
}

function cellsOf(explorer: Explorer, event: ReportEvent): HTMLElement[] {
  const { data, words } = explorer;
  // The event may be strongest at another sensor, which must not look like a wrong match.
  const [sought, another] = sensorsNamed(explorer, control("search").value);
  const among = another === undefined && sought !== event.peakSensor ? `, and at ${words.name(sought)}` : "";
  const what = make(
    "td",
    { className: event.partOf === undefined ? "" : "part" },
    make("b", {}, headline(event)),
    data.sensors > 1 ? ` ${whereOf(event, words)}${among}` : "",
    make("div", { className: "note" }, words.when(event.start, event.end)),
    event.partOf === undefined ? "" : make("div", { className: "tag" }, `Part of event ${event.partOf + 1}`),
    data.labels ? labelTag(explorer, event) : "",
  );
  const net = signedCell(event.net);
  if (event.measure) net.append(make("div", { className: "tag" }, event.measure));
  return [what, net];
}

/** The list, and the marks on it: the chosen event, and those of the chosen sensor. */
export function eventsViews(explorer: Explorer): View[] {
  const { length } = explorer.data.events;
  addFilters(explorer);
  const list = new RowList<ReportEvent>("event-list", "event", {
    numberOf: ({ rank }) => rank,
    cellsOf: (event) => cellsOf(explorer, event),
    choose: (event) => chooseListed(explorer, event),
  });
  const rows: View = {
    inputs: () => [...FILTERS, "order"].map((name) => control(name).value),
    draw() {
      const { events } = explorer.listed();
      const isFiltered = FILTERS.some((name) => control(name).value);
      list.show(events);
      element("all-events").hidden = !isFiltered;
      element("event-count").textContent =
        sensorsNamed(explorer, control("search").value).length === 0
          ? "No sensor has that name."
          : `${isFiltered ? `${amount(events.length)} of ` : ""}${counted(length, "event")}.`;
    },
  };
  const marks: View = {
    inputs: ({ event, sensor }) => [event, sensor],
    draw: ({ sensor }) =>
      list.highlight(
        (each) => each === explorer.choice.event,
        ({ sensors }) => explorer.data.sensors > 1 && sensors.includes(sensor),
      ),
  };
  return [rows, marks];
}
