// Ties the page's controls to the server and the viewer.
import { ConnectError } from "@connectrpc/connect";
import type { Handle } from "./generated/fieldwright/v1/common_pb";
import type { StepInfo } from "./generated/fieldwright/v1/result_pb";
import { Server } from "./server";
import { COLOURS, Viewer } from "./viewer";

const element = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const input = element<HTMLInputElement>;
const select = element<HTMLSelectElement>;
const say = (id: string, text: string) => (element(id).textContent = text);
const format = (value: number) => String(Number(value.toPrecision(5)));

const viewer = new Viewer(element("view"));
let server: Server;
let shown: { handle: Handle; steps: StepInfo[] } | undefined;

/** Makes a task that cancels its own earlier run, and shows its failure on the page. */
function latest<A extends unknown[]>(task: (signal: AbortSignal, ...rest: A) => Promise<void>) {
  let running = new AbortController();
  return async (...rest: A) => {
    running.abort();
    const { signal } = (running = new AbortController());
    say("problem", "");
    try {
      await task(signal, ...rest);
    } catch (error) {
      if (!signal.aborted) say("problem", ConnectError.from(error).rawMessage);
    }
  };
}

/** Fills a list, keeps its choice if it can, and gives that choice. */
function offer(id: string, names: string[]): string {
  const chosen = select(id).value;
  select(id).replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  select(id).disabled = names.length === 0;
  return select(id).value;
}

function label({ instant, frequency, index }: StepInfo): string {
  if (instant !== undefined) return `t = ${format(instant)}`;
  return frequency !== undefined ? `${format(frequency)} Hz` : `index ${index}`;
}

const colour = latest(async (signal) => {
  if (!shown) return;
  const { handle, steps } = shown;
  const step = steps.at(input("step").valueAsNumber);
  const fieldName = offer("field", Object.keys(step?.fields ?? {}));
  const field = handle.summary.case === "field" ? handle.summary.value : step?.fields[fieldName];
  const component = offer("component", field?.components ?? []);
  const at = step && { fieldName, index: step.index };
  let values;
  try {
    values = field && (await server.values(handle, component, at, signal));
  } finally {
    // After a failure too, so that the old colours never stand under the new labels.
    if (!signal.aborted) {
      viewer.colour(values);
      element("legend").hidden = values?.minimum === undefined;
      element("pointed").hidden = true;
      say("minimum", format(values?.minimum ?? NaN));
      say("maximum", format(values?.maximum ?? NaN));
      say("when", step ? label(step) : "");
    }
  }
});

const show = latest(async (signal, handle: Handle) => {
  const [surface, steps] = await Promise.all([
    server.surface(handle, signal),
    handle.summary.case === "result" ? server.steps(handle, signal) : [],
  ]);
  signal.throwIfAborted();
  shown = { handle, steps };
  markShown();
  viewer.show(surface);
  Object.assign(input("step"), { max: Math.max(steps.length - 1, 0), disabled: steps.length < 2 });
  await colour();
});

function markShown() {
  for (const button of element("concepts").querySelectorAll("button")) {
    button.ariaCurrent = String(button.name === shown?.handle.name);
  }
}

function entry(handle: Handle): HTMLElement {
  const button = Object.assign(document.createElement("button"), { name: handle.name });
  const description = Object.assign(document.createElement("small"), {
    textContent: handle.description,
  });
  button.append(handle.name, description);
  button.disabled = !handle.meshId;
  button.onclick = () => show(handle);
  return button;
}

const connect = latest(async (signal) => {
  server = new Server(input("server").value, input("workspace").value, input("token").value);
  shown = undefined;
  element("concepts").replaceChildren();
  for await (const concepts of server.concepts(signal)) {
    const names = [...concepts.keys()].sort();
    element("concepts").replaceChildren(...names.map((name) => entry(concepts.get(name)!)));
    markShown();
  }
});

element("connection").onsubmit = (event) => {
  event.preventDefault();
  connect();
};
for (const id of ["field", "component", "step"]) element(id).oninput = () => colour();
element("view").onpointermove = ({ offsetX, offsetY }) => {
  const found = viewer.pick(offsetX, offsetY);
  element("pointed").hidden = !found;
  if (!found) return;
  Object.assign(element("pointed").style, { left: `${offsetX}px`, top: `${offsetY}px` });
  say("pointed", `${Number.isNaN(found.value) ? "no value" : format(found.value)} in cell ${found.cell}`);
};
element("scale").style.background = `linear-gradient(to top, ${COLOURS.join(", ")})`;
