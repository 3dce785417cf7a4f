// Module hooks for a Node that runs them on a thread of their own: https://nodejs.org/api/module.html#customization-hooks
import type { ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";

let port: MessagePort;

export function initialize(given: MessagePort): void {
  port = given;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  port.postMessage(["onImport", specifier, context.parentURL]);
  const found = await next(specifier, context);
  port.postMessage(["onFound", found.url]);
  return found;
};
