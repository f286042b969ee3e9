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
    <table>
      <thead>
        <tr>${header.map((name) => html`<th>${name}</th>`)}</tr>
      </thead>
      <tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table>
  `;
}

const STYLE = new Html(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.5rem; border-top: 1px solid #ddd; padding-top: 1rem }
table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid #e4e4e4 }
figure { margin: 0 } .plots { display: flex; flex-wrap: wrap; gap: 1.5rem; align-items: flex-end }
.line { white-space: nowrap } .yes { color: #17692e; font-weight: 600 } .no { color: #b3261e; font-weight: 600 }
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
