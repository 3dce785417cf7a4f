// Jupyter's wire protocol: https://jupyter-client.readthedocs.io/en/latest/messaging.html
import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import net from "node:net";

const DELIMITER = "<IDS|MSG>";
const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;

export type Connection = Record<`${(typeof CHANNELS)[number]}_port`, number> &
  Record<"transport" | "ip" | "key" | "signature_scheme", string>;

export interface Message {
  type: string;
  /** The id of the request that this answers. */
  parent?: string;
  content: Record<string, unknown>;
}

/** A socket file's path may have about 100 bytes. */
const LONGEST_FOLDER = 90;

/**
 * The contents of a connection file, with a key that signs every request. The sockets are files in `folder` where that
 * can be, since a free port may be taken by another kernel before this one has started.
 */
export async function newConnection(folder: string): Promise<Connection> {
  const signing = { key: randomUUID(), signature_scheme: "hmac-sha256" };
  if (process.platform !== "win32" && Buffer.byteLength(folder) <= LONGEST_FOLDER) {
    const numbers = CHANNELS.map((channel, index) => [`${channel}_port`, index + 1]);
    return { ...Object.fromEntries(numbers), transport: "ipc", ip: `${folder}/s`, ...signing };
  }
  const servers = CHANNELS.map(() => net.createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server, index) => [
    `${CHANNELS[index]}_port`,
    (server.address() as net.AddressInfo).port,
  ]);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return { ...Object.fromEntries(ports), transport: "tcp", ip: LOOPBACK, ...signing };
}

/** As jupyter_client's `_make_url` spells it. */
export function addressOf({ transport, ip }: Connection, port: number): string {
  return transport === "tcp" ? `tcp://${ip}:${port}` : `${transport}://${ip}-${port}`;
}

export function encode(key: string, id: string, type: string, content: object): string[] {
  const date = new Date().toISOString();
  const header = { msg_id: id, msg_type: type, session: "htrpca", username: "", date, version: "5.3" };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, createHmac("sha256", key).update(parts.join("")).digest("hex"), ...parts];
}

export function decode(frames: Buffer[]): Message {
  const parts = frames.map(String);
  const first = parts.indexOf(DELIMITER) + 2;
  const [header, parent, , content] = parts.slice(first, first + 4).map((part) => JSON.parse(part));
  return { type: header.msg_type, parent: parent.msg_id, content };
}
