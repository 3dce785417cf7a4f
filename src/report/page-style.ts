import { FAINT, INK, MUTED } from "../figures/theme";

export const PAGE_STYLE = `
:root { --ink: ${INK}; --muted: ${MUTED}; --faint: ${FAINT}; --wash: #f5f7fa; --accent: #0b62a4; color-scheme: light; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; color: var(--ink); background: #fff; font: 16px/1.55 -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; }
main { max-width: 980px; margin: 0 auto; padding: 24px 16px 64px; overflow-wrap: break-word; }
h1, h2, h3 { line-height: 1.25; }
h1 { font-size: 1.7rem; margin: 0.6em 0 0.4em; }
h2 { font-size: 1.25rem; margin: 1.8em 0 0.5em; }
h3 { font-size: 1.05rem; margin: 1.4em 0 0.4em; }
a { color: var(--accent); }
img, figure > svg { max-width: 100%; height: auto; }
code, pre { font: 0.875em/1.45 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
pre { background: var(--wash); padding: 10px 12px; border-radius: 6px; overflow-x: auto; }
pre code { font: inherit; }
summary { cursor: pointer; color: var(--muted); }
figure { margin: 1.2em 0; }
figcaption, .note { color: var(--muted); font-size: 0.875rem; }
.warning { background: #fff8e6; border-left: 3px solid #e69f00; padding: 6px 12px; margin: 8px 0; font-size: 0.9rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 10px; text-align: left; border-bottom: 1px solid var(--faint); }
thead th { border-bottom: 1px solid var(--ink); vertical-align: bottom; }
.number { text-align: right; white-space: nowrap; }
`;
