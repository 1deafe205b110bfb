// Takes certificates from files, text, the address and the examples, and hands them to the worker.

import { account, banner, list } from "./view.js";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

const text = byId("text", HTMLTextAreaElement);
const file = byId("file", HTMLInputElement);
const limit = byId("limit", HTMLInputElement);
const stop = byId("stop", HTMLButtonElement);
const verdict = byId("verdict", HTMLElement);
const progress = byId("progress", HTMLElement);

/** @type {Worker | undefined} */
let worker;
/** @type {Source[]} what was checked last, for another limit */
let last = [];

/** Ends the check that is running, if one is. Only a new worker can follow. */
function abandon() {
  if (stop.hidden) return;
  worker?.terminate();
  worker = undefined;
  stop.hidden = true;
}

/**
 * @param {HTMLElement[]} parts
 * @returns {void}
 */
function conclude(...parts) {
  stop.hidden = true;
  verdict.replaceChildren(...parts);
  progress.textContent = "";
  const outcome = byId("outcome", HTMLElement);
  outcome.focus({ preventScroll: true });
  if (outcome.getBoundingClientRect().top > innerHeight - 250) outcome.scrollIntoView();
}

/** @param {string} why */
function fail(why) {
  abandon();
  conclude(banner("bad", "Not checked", why));
}

/** @param {Source[]} sources */
function check(sources) {
  abandon();
  last = sources;
  verdict.replaceChildren();
  progress.textContent = "Checking…";
  stop.hidden = false;
  /** @type {Finding[]} */
  const findings = [];
  worker ??= new Worker("worker.js");
  const mine = worker;
  mine.onerror = () => worker === mine && fail("The verifier could not be started.");
  mine.onmessage = (/** @type {MessageEvent<Reply>} */ { data: reply }) => {
    if (worker !== mine) return;
    if ("failure" in reply) {
      fail(`The verifier could not finish: ${reply.failure}.`);
    } else if ("finding" in reply) {
      if (findings.push(reply.finding) % 100 === 0) progress.textContent = `Checking… ${findings.length} done`;
    } else {
      byId("version", HTMLElement).textContent = reply.done;
      conclude(...(findings.length === 1 ? account(findings[0]) : list(findings)));
    }
  };
  mine.postMessage(/** @satisfies {Job} */ ({ sources, limit: limit.value.trim() }));
}

/** @param {string} pasted a text form, or a link that holds one */
function checkText(pasted) {
  let form = pasted.replace(/^\s*(https?:[^#]*)?#/, "");
  try {
    form = decodeURIComponent(form);
  } catch {
    // The verifier names the stray character.
  }
  if (form.trim() === "") fail("Paste the text of a certificate, or choose a file.");
  else check([{ name: "", blob: new Blob([form.trim()]) }]);
}

/** Empties the box and the address, which would otherwise name another certificate than the verdict. */
function forget() {
  text.value = "";
  history.replaceState(null, "", location.pathname + location.search);
}

/** @param {FileList | null | undefined} files */
function checkFiles(files) {
  if (!files?.length) return;
  forget();
  check(Array.from(files, (blob) => ({ name: blob.name, blob })));
}

function checkAddress() {
  text.value = location.hash.slice(1);
  if (text.value) {
    checkText(text.value);
  } else {
    abandon();
    verdict.replaceChildren();
    progress.textContent = "";
  }
}

byId("form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  const pasted = text.value;
  if (pasted === "" && last[0]?.name) return check(last);
  forget();
  text.value = pasted;
  checkText(pasted);
});
text.addEventListener("input", (event) => {
  if (event instanceof InputEvent && event.inputType === "insertFromPaste") text.form?.requestSubmit();
});
stop.addEventListener("click", () => fail("You stopped the check."));
byId("choose", HTMLButtonElement).addEventListener("click", () => file.click());
file.addEventListener("change", () => {
  checkFiles(file.files);
  file.value = ""; // so that the same file can be chosen again
});
for (const button of byId("examples", HTMLElement).querySelectorAll("button")) {
  button.addEventListener("click", async () => {
    const response = await fetch(`examples/${button.value}.cbor`).catch(() => undefined);
    if (!response?.ok) return fail("The example could not be loaded.");
    forget();
    check([{ name: `Example: ${button.textContent}`, blob: await response.blob() }]);
  });
}
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (event.dataTransfer?.files.length) event.preventDefault();
  checkFiles(event.dataTransfer?.files);
});
addEventListener("hashchange", checkAddress);
byId("unserved", HTMLElement).remove();
if (location.hash) checkAddress();
