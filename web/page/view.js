// Turns findings into elements. Only the proof is markup, and Go has escaped it.

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children strings become text
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @typedef {"good" | "caution" | "bad"} Tone */

/**
 * @param {Tone} tone
 * @param {string} title
 * @param {string[]} lines
 * @returns {HTMLElement}
 */
export function banner(tone, title, ...lines) {
  return element("div", `banner ${tone}`, element("h2", "", title), ...lines.filter(Boolean).map((line) => element("p", "", line)));
}

/**
 * @param {Finding} finding
 * @returns {[Tone, string, string]} with a title, and what it means
 */
function judgement({ valid, claim, assumes, conditional, kind, error = "" }) {
  if (!valid) {
    const why = `${error.charAt(0).toUpperCase()}${error.slice(1)}.`.replace("--work-limit", "“Limit on work”, above,");
    const unread = kind === "limit" || kind === "version" ? " This verifier cannot check it, which does not make it false." : "";
    return ["bad", "Rejected", `${why} Nothing is proved.${unread}`];
  }
  const title = `Valid ${claim} certificate`;
  if (assumes.length === 1 && assumes[0] === "GRH") return ["caution", `${title}, under GRH`, "It assumes the generalized Riemann hypothesis."];
  if (conditional || assumes.length > 0) return ["caution", `${title}, with a part that is not proved`, `It assumes: ${assumes.join("; ")}.`];
  return ["good", title, "It is proved with no hypothesis."];
}

/** @param {Finding} finding */
function nameOf({ file, index }) {
  return [file, index ? `certificate ${index}` : ""].filter(Boolean).join(", ");
}

/** A longer address would not survive a mail. */
const longestLink = 30000;

/**
 * @param {Finding} finding
 * @returns {HTMLElement[]}
 */
export function account(finding) {
  const name = nameOf(finding);
  if (!finding.valid) return [banner(...judgement(finding), finding.curve ? `Curve: ${finding.curve}` : "", name)];
  const paper = element("div", "paper");
  paper.innerHTML = finding.html ?? "";
  const words = element("details", "note", element("summary", "", "The statement in plain text"), element("p", "", finding.proved ?? ""), element("p", "", finding.conditional ?? ""));
  const parts = [banner(...judgement(finding), name), paper, words];
  if (finding.text && finding.text.length <= longestLink) {
    const link = element("a", "", "A link that holds this certificate");
    link.setAttribute("href", `#${finding.text}`);
    parts.push(element("p", "", link));
  }
  return parts;
}

/**
 * @param {Finding} finding
 * @returns {HTMLElement} whose proof is typeset when it is opened
 */
function row(finding) {
  const [tone, title] = judgement(finding);
  const curve = finding.curve ? `: ${finding.curve.slice(0, 200)}${finding.curve.length > 200 ? "…" : ""}` : "";
  const details = element("details", tone, element("summary", "", element("strong", "", title), ` · ${nameOf(finding)}${curve}`));
  details.addEventListener("toggle", () => details.append(...account(finding)), { once: true });
  return element("li", "", details);
}

const rowsAtOnce = 200;

/**
 * @param {Finding[]} findings
 * @returns {HTMLElement[]} with the rejected ones first
 */
export function list(findings) {
  const rejected = findings.filter((f) => !f.valid);
  const assuming = findings.filter((f) => f.valid && judgement(f)[0] !== "good").length;
  const waiting = [...rejected, ...findings.filter((f) => f.valid)];
  const rows = element("ol", "");
  const more = element("button", "", "Show more");
  const extend = () => {
    rows.append(...waiting.splice(0, rowsAtOnce).map(row));
    more.hidden = waiting.length === 0;
  };
  more.addEventListener("click", extend);
  extend();
  const caveat = assuming > 0 ? `With a hypothesis: ${assuming}.` : "";
  const summary =
    rejected.length > 0
      ? banner("bad", `Rejected: ${rejected.length} of ${findings.length} certificates`, caveat)
      : banner(caveat ? "caution" : "good", `All ${findings.length} certificates are valid`, caveat || "They are proved with no hypothesis.");
  return [summary, rows, more];
}
