/** What is left where a file should be, when it was never fetched or its download went wrong. */
const POINTERS: [start: RegExp, what: string][] = [
  [
    /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\//,
    "a Git LFS pointer, not the file itself; fetch that with git lfs pull",
  ],
  [
    /^((\.\.\/)*\.git)?\/annex\/objects\/\S+\s*$/,
    "a git-annex pointer, not the file itself; fetch that with git annex get",
  ],
  [
    /^(outs|deps):\s+- (md5|hash|path|etag|checksum): |^md5: [\da-f]{32}\s+(frozen|deps|outs):/,
    "a DVC pointer, not the file itself; fetch that with dvc pull, and give its name without .dvc",
  ],
];
const PAGES: typeof POINTERS = [
  [
    /^(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html[\s>])/i,
    "an HTML page, not data; download the raw file, or save the page's table as CSV",
  ],
  [/^(<\?xml[^>]*>\s*)?<Error>\s*<Code>/, "a server's error message, not data; download the file again"],
];
const LOOKED_AT = 1024;

/** What the bytes are, if they only stand in for a file. A `document` may well be a page. */
export function standInOf(bytes: Uint8Array, document: boolean = false): string | undefined {
  // UTF-16 has a zero beside each letter.
  const head = new TextDecoder().decode(bytes.subarray(0, LOOKED_AT).filter(Boolean)).replace(/^[\s\ufffd]+/, "");
  return [...POINTERS, ...document ? [] : PAGES].find(([start]) => start.test(head))?.[1];
}
