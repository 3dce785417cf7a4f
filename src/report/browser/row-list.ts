import { amount } from "../detect/wording";
import { element, make } from "./elements";

/** Rows are added so many at a time, as a browser is slow with tens of thousands. */
const PAGE = 500;

const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

interface Rows<Item> {
  numberOf(item: Item, index: number): number;
  cellsOf(item: Item): HTMLElement[];
  choose(item: Item): void;
}

/** A table of things to choose from. It is one stop for the Tab key, and the arrows move within it. */
export class RowList<Item> {
  private readonly box: HTMLElement;
  private readonly body: HTMLTableSectionElement;
  private readonly more = make("button", { onclick: () => this.extend() });
  private items: readonly Item[] = [];
  private isChosen: (item: Item) => boolean = () => false;
  private isMarked: (item: Item) => boolean = () => false;

  constructor(
    id: string,
    private readonly noun: string,
    private readonly rows: Rows<Item>,
  ) {
    this.box = element(id);
    this.box.append(this.more);
    this.body = this.box.querySelector("tbody")!;
    this.body.onkeydown = (event) => {
      if (!(event.key in MOVES)) return;
      event.preventDefault();
      const index = (event.target as Element).closest("tr")!.sectionRowIndex + MOVES[event.key];
      this.enterAt(Math.max(0, Math.min(this.body.rows.length - 1, index)))?.focus();
    };
  }

  show(items: readonly Item[]): void {
    this.items = items;
    this.body.replaceChildren();
    this.box.scrollTop = 0;
    this.extend();
    this.highlight(this.isChosen);
  }

  /** Also scrolls the list, but not the page, to the chosen row. */
  highlight(isChosen: (item: Item) => boolean, isMarked = this.isMarked): void {
    [this.isChosen, this.isMarked] = [isChosen, isMarked];
    while (this.items.findIndex(isChosen) >= this.body.rows.length) this.extend();
    const row = this.paint();
    const { scrollTop, clientHeight } = this.box;
    if (row && (row.offsetTop < scrollTop || row.offsetTop > scrollTop + clientHeight - 20))
      this.box.scrollTop = row.offsetTop - clientHeight / 3;
  }

  /** Gives the chosen row. */
  private paint(): HTMLElement | undefined {
    const rows = [...this.body.rows];
    rows.forEach((row, index) => {
      row.ariaCurrent = this.isChosen(this.items[index]) ? "true" : null;
      row.classList.toggle("marked", this.isMarked(this.items[index]));
    });
    const chosen = rows.findIndex(({ ariaCurrent }) => ariaCurrent);
    this.enterAt(Math.max(0, chosen));
    return rows[chosen];
  }

  private enterAt(index: number): HTMLElement | undefined {
    const buttons = this.body.querySelectorAll("button");
    buttons.forEach((button, at) => (button.tabIndex = at === index ? 0 : -1));
    return buttons[index];
  }

  private extend(): void {
    const first = this.body.rows.length;
    this.items.slice(first, first + PAGE).forEach((item, index) => {
      const number = String(this.rows.numberOf(item, first + index));
      const button = make("button", { ariaLabel: `Show ${this.noun} ${number}` }, number);
      this.body.append(
        make(
          "tr",
          { onclick: () => this.rows.choose(item) },
          make("td", {}, button),
          ...this.rows.cellsOf(item),
        ),
      );
    });
    const rest = this.items.length - this.body.rows.length;
    Object.assign(this.more, { hidden: rest === 0, textContent: `Show more (${amount(rest)} left)` });
    this.paint();
  }
}
