// Keeps a page of `flas serve` in step with the project, and shows compile errors over it.

/** @typedef {{ version: string, code: string, styles: string, errors: string[] }} News */

const RETRY_DELAY = 1000;

const OVERLAY_STYLE = `
  position: fixed; inset: 0; z-index: 2147483647; overflow: auto; padding: 2rem;
  background: rgb(22 24 31 / 96%); color: #e8eaf0; font: 14px/1.45 ui-monospace, monospace`;
const ERROR_STYLE = `
  max-width: 60rem; margin: 0 auto 1rem; padding: 1rem 1.25rem; overflow-x: auto; font: inherit;
  border-left: 4px solid #f87171; border-radius: 6px; background: #262a36`;

const loaded = new URL(import.meta.url).searchParams;
const overlay = document.createElement("flas-errors");
// In a shadow tree, the design's styles cannot reach it.
const shadow = overlay.attachShadow({ mode: "open" });

/** @param {string[]} errors */
function showErrors(errors) {
  if (errors.length === 0) return overlay.remove();
  const panel = styled("div", OVERLAY_STYLE);
  panel.role = "alert";
  for (const error of errors) {
    const [title, ...details] = error.split("\n");
    const block = panel.appendChild(styled("pre", ERROR_STYLE));
    block.appendChild(styled("strong", "color: #fca5a5; white-space: pre-wrap")).append(title);
    block.append(`\n${details.join("\n")}`);
  }
  shadow.replaceChildren(panel);
  document.documentElement.append(overlay);
}

/**
 * @param {string} tag
 * @param {string} style
 */
function styled(tag, style) {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return element;
}

/** @param {string} styles */
function reloadStyleSheets(styles) {
  loaded.set("styles", styles);
  for (const link of document.querySelectorAll("link")) {
    if (link.rel === "stylesheet") link.href = link.href.replace(/(\?.*)?$/, `?${styles}`);
  }
}

/** A hidden page asks for nothing, as browsers allow only a few connections to one server. */
async function whenVisible() {
  if (!document.hidden) return;
  await new Promise((resolve) => addEventListener("visibilitychange", resolve, { once: true }));
}

/** @param {string} version What the page has heard already. */
async function follow(version) {
  await whenVisible();
  /** @type {News | null} */
  const news = await fetch(`/.flas/news/${version}`)
    .then((response) => response.json())
    .catch(() => null);
  if (news === null) {
    setTimeout(follow, RETRY_DELAY, version);
  } else if (news.errors.length === 0 && news.code !== loaded.get("code")) {
    location.reload();
  } else {
    if (news.code !== "" && news.styles !== loaded.get("styles")) reloadStyleSheets(news.styles);
    if (news.version !== version) showErrors(news.errors);
    void follow(news.version);
  }
}

void follow("none");
