import type { Display, Output } from "./ipynb";
import type { Message } from "./wire";

/** Gathers a kernel's messages into cells' outputs, as Jupyter's front ends do. */
export class OutputCollector {
  private outputs: Output[] = [];
  private readonly updatable = new Map<string, Display[]>();

  constructor(private readonly onProgress: (text: string) => void) {}

  /** Starts the next cell. The list it returns fills as messages arrive. */
  nextCell(): Output[] {
    return (this.outputs = []);
  }

  add({ type, content }: Message): void {
    if (type === "stream") this.addText(String(content.name), String(content.text));
    if (type !== "display_data" && type !== "update_display_data") return;

    const {
      data,
      metadata = {},
      transient,
    } = content as unknown as Display & { transient?: { display_id?: string } };
    if (metadata.htrpca?.progress) return this.onProgress(String(data["text/plain"]));
    const id = transient?.display_id;
    const earlier = (id && this.updatable.get(id)) || [];
    for (const display of earlier) Object.assign(display, { data, metadata });
    if (type === "update_display_data") return;
    const display: Display = { data, metadata, output_type: "display_data" };
    this.outputs.push(display);
    if (id) this.updatable.set(id, [...earlier, display]);
  }

  private addText(name: string, text: string): void {
    const last = this.outputs.at(-1);
    if (last?.output_type === "stream" && last.name === name) last.text += text;
    else this.outputs.push({ name, output_type: "stream", text });
  }
}
