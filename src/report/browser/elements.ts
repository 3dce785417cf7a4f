import { signed } from "../detect/wording";

export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export type Control = HTMLInputElement | HTMLSelectElement;

export const control = (name: string): Control => document.querySelector(`main [name="${name}"]`)!;

/** Strings among the children stay text. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const signedCell = (value: number): HTMLElement =>
  make("td", { className: `number ${value < 0 ? "below" : "above"}` }, signed(value));
