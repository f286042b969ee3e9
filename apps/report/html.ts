/** Markup that is already safe. Everything else that goes into a page is escaped. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

type Content = Html | string | number | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(render).join("");
  return `${content}`.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((markup, part, i) => markup + render(contents[i - 1]) + part));
}

export function table(header: readonly string[], rows: readonly (readonly Content[])[]): Html {
  return html`
    <div class="table">
      <table>
        <thead>
          <tr>${header.map((name) => html`<th>${name}</th>`)}</tr>
        </thead>
        <tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
      </table>
    </div>
  `;
}

/** Plots take their colours from the variables, so that one drawing serves both schemes. */
const STYLE = new Html(`
:root { color-scheme: light dark; --text: #1c1c1c; --faint: #5f6368; --paper: #fff; --rule: #e0e0e0;
  --good: #17692e; --bad: #b3261e; --blue: #1f5fc4; --orange: #c85200; --grey: #8c939b }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6e6e6; --faint: #a4aab1; --paper: #16181b; --rule: #363a40;
    --good: #74d18c; --bad: #ff9088; --blue: #78b0ff; --orange: #ffa552; --grey: #7b838c }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--paper); max-width: 68rem;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h1 { line-height: 1.2 } h2 { margin-top: 2.5rem; border-top: 1px solid var(--rule); padding-top: 1rem }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid var(--rule) }
figure { margin: 0; max-width: 100% } svg { max-width: 100% } body svg[class] { --plot-background: var(--paper) }
.plots { display: flex; flex-wrap: wrap; gap: 1.5rem; align-items: flex-end }
.chart svg { height: auto } .chart .hollow { fill: var(--paper) } .chart figcaption { color: var(--faint) }
.chart fieldset { display: flex; flex-wrap: wrap; gap: 0 1rem; min-width: 0; margin: .5rem 0; font-size: 13px;
  border: 1px solid var(--rule); overflow-wrap: anywhere }
.line { white-space: nowrap } .yes { color: var(--good); font-weight: 600 } .no { color: var(--bad); font-weight: 600 }
@media (max-width: 40rem) { body { margin: 1rem auto } h1 { font-size: 1.5rem } h2 { font-size: 1.25rem } }
`);

/** A page that loads nothing and runs no script. */
export function page(title: string, body: Html): string {
  const head = `<!doctype html>\n<html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`;
  return head + html`
    <title>${title}</title>
    <style>${STYLE}</style>
    <h1>${title}</h1>
    ${body}
  `.markup + "</html>\n";
}
