import { timeLabeller } from "../../figures/time-labels";
import { counted, nameOf } from "../detect/wording";
import type { Choice, Explorer, View } from "./explorer";
import { element } from "./plot";

const MOST_MEMBERS = 12;

/** A button for each of the event's most affected sensors. */
function members(explorer: Explorer, { event, sensor: chosen }: Choice): HTMLElement[] {
  if (!event || event.sensors.length < 2) return [];
  const label = timeLabeller(explorer.times);
  const note = (textContent: string): HTMLElement =>
    Object.assign(document.createElement("span"), { className: "note", textContent });
  const buttons = event.sensors.slice(0, MOST_MEMBERS).map((sensor, index) => {
    const button = Object.assign(document.createElement("button"), {
      textContent: nameOf(explorer.data.names, sensor),
      title: `From ${label(event.onsets[index])}`,
      onclick: () => explorer.choose({ sensor }),
    });
    button.ariaCurrent = sensor === chosen ? "true" : null;
    return button;
  });
  const rest = event.sensors.length - buttons.length;
  return [note("In this event:"), ...buttons, ...(rest > 0 ? [note(`and ${counted(rest, "other")}`)] : [])];
}

export function eventsView(explorer: Explorer): View {
  const { events } = explorer.data;
  const rows = [...document.querySelectorAll<HTMLElement>("#events tbody tr")];
  rows.forEach((row, index) => (row.onclick = () => explorer.chooseEvent(events[index])));
  return {
    inputs: ({ event, sensor }) => [event, sensor],
    draw(choice) {
      rows.forEach((row, index) => (row.ariaCurrent = events[index] === choice.event ? "true" : null));
      element("members").replaceChildren(...members(explorer, choice));
    },
  };
}
