// The chosen event: its story, its sensors in order of onset, and how it spread.
import type { EventPart } from "../../events/event";
import { arrivalFigure } from "../../figures/arrival";
import { spaceTimeFigure } from "../../figures/space-time";
import { withoutSharedDate } from "../../figures/time-labels";
import { partsOf, type ReportEvent } from "../detect/data";
import { storyOf } from "../detect/wording";
import { element, make, signedCell } from "./elements";
import type { Explorer, View } from "./explorer";
import { fixedAxes, Plot } from "./plot";
import { RowList } from "./row-list";

function cellsOf({ words, choice }: Explorer, part: EventPart): HTMLElement[] {
  const { sensor, onset, end, links, peakScore, net, role } = part;
  const event = choice.event!;
  const tag = role === "gained" ? " gained" : sensor === event.origin ? " origin" : "";
  const times = withoutSharedDate([event.start, onset, end].map((step) => words.time(step))).slice(1);
  return [
    make("td", {}, words.name(sensor), make("span", { className: "tag" }, tag)),
    ...times.map((time) => make("td", {}, time)),
    make("td", { className: "number" }, String(links ?? "")),
    ...[peakScore, net].map(signedCell),
  ];
}

export function storyViews(explorer: Explorer): [story: View, spread: View] {
  const { data, cells, words, times } = explorer;
  const list = new RowList<EventPart>("members", "sensor", {
    numberOf: (_, index) => index + 1,
    cellsOf: (part) => cellsOf(explorer, part),
    choose({ sensor }) {
      explorer.chooseEvent(explorer.choice.event!, sensor);
    },
  });
  let listed: ReportEvent | undefined;
  const story: View = {
    inputs: ({ event, sensor }) => [event, sensor],
    draw({ event, sensor }) {
      element("story-view").hidden = !event;
      element("spread-view").hidden = !event || event.parts.length < 2;
      if (!event) return;
      element("story-title").textContent = `Event ${event.rank}`;
      element("story").textContent = storyOf(event, words, data.hasLinks);
      element("spread-title").textContent = `The sensors of event ${event.rank}, in order of onset`;
      list.highlight((part) => part.sensor === sensor);
      if (event === listed) return;
      list.show(partsOf((listed = event)));
      // A new list opens at its top, where the event began.
      element("members").scrollTop = 0;
    },
  };

  const arrivals = new Plot("arrival-plot", {
    click: ({ customdata }) => explorer.choose({ sensor: Number(customdata) }),
  });
  const spaceTime = new Plot("space-time-plot");
  const result = {
    filled: cells.grid("observed"),
    routine: cells.grid("routine"),
    score: cells.grid("score"),
  };
  const spread: View = {
    inputs: ({ event }) => [event],
    async draw({ event }) {
      if (!event || event.parts.length < 2) return;
      element("spread-view").hidden = false;
      const { network } = data;
      const options = { event: { ...event, parts: partsOf(event) }, names: data.names, times };
      const subject = `event ${event.rank}, ${words.when(event.start, event.end)}`;
      // A network event reaches every sensor at once.
      const hasArrivals = network !== undefined && event.kind !== "network";
      arrivals.hidden = !hasArrivals;
      if (hasArrivals) {
        const size = { width: arrivals.width, height: 380 };
        await arrivals.draw(
          `Arrival times of ${subject}`,
          arrivalFigure(result, network, { ...options, ...size }),
        );
      }
      const maxTicks = Math.max(2, Math.floor(spaceTime.width / 130));
      const figure = spaceTimeFigure(result, network, { ...options, maxTicks });
      await spaceTime.draw(`Space and time of ${subject}`, figure, fixedAxes(figure, "xaxis", "yaxis"));
    },
  };
  return [story, spread];
}
