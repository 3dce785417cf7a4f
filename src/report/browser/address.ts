// The address holds the view, so that a reload or a shared link opens it again.
import { surroundings } from "../detect/tiles";
import type { Control } from "./elements";
import { type Choice, clamp, type Explorer } from "./explorer";

const controls = (): Control[] => [...document.querySelectorAll<Control>("main [name]")];
const defaultOf = (control: Control): string => ("options" in control ? control.options[0].value : "");

function addressOf({ event, label, sensor, step, from, to, zoom, area }: Choice): string {
  const chosen = Object.entries({ event: event?.rank ?? 0, label, sensor, step, from, to, zoom, area });
  const changed = controls().filter((control) => control.value !== defaultOf(control));
  return `#${new URLSearchParams([
    ...changed.map(({ name, value }) => [name, value]),
    ...chosen.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  ])}`;
}

/** What the address lacks, or has wrong, takes its default. So `#event=3` is enough. */
function open(explorer: Explorer): void {
  const { data } = explorer;
  const given = new URLSearchParams(location.hash.slice(1));
  for (const control of controls()) {
    control.value = given.get(control.name) ?? defaultOf(control);
    if ("options" in control && control.selectedIndex < 0) control.selectedIndex = 0;
  }
  const numbers = (name: string, count: number): number[] | undefined => {
    const values = given.get(name)?.split(",").map(parseFloat);
    return values?.length === count && values.every(Number.isFinite) ? values : undefined;
  };
  const integer = (name: string, otherwise: number): number => Math.round(numbers(name, 1)?.[0] ?? otherwise);
  const listed = explorer.listed();
  const event = data.events[integer("event", listed.events[0]?.rank ?? 0) - 1];
  const { from, to } = event ? surroundings(event, data) : listed;
  const label = integer("label", -1);
  explorer.choose({
    event,
    label: data.labels?.[label] && label,
    sensor: clamp(integer("sensor", event?.peakSensor ?? 0), 0, data.sensors - 1),
    step: integer("step", event?.peakStep ?? 0),
    ...explorer.stretch(integer("from", from), integer("to", to)),
    zoom: numbers("zoom", 2),
    area: numbers("area", 4),
  });
}

export function followAddress(explorer: Explorer): void {
  explorer.onSettled = () => history.replaceState(null, "", addressOf(explorer.choice));
  for (const control of controls()) control.addEventListener("input", () => explorer.refresh());
  // A link to a part of the page leaves the view as it is.
  onhashchange = () => (location.hash.includes("=") ? open(explorer) : explorer.onSettled());
  open(explorer);
}
