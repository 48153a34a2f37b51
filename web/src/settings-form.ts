// The form is drawn from the solver's parameter table, so it never falls behind it.
import { type Parameter, parameters, type Settings } from "local-mip";
import { byId, element } from "./dom.js";

type Control = HTMLInputElement | HTMLSelectElement;

const MAIN_LABELS: Partial<Record<string, string>> = {
  timeLimit: "Time limit (s)",
  engine: "Engine",
  threads: "Threads (0 = auto)",
  randomSeed: "Seed",
} satisfies Partial<Record<keyof Settings, string>>;

function controlFor(parameter: Parameter): Control {
  if (parameter.type === "boolean") return element("input", { type: "checkbox", defaultChecked: parameter.default });
  if (parameter.type === "choice") {
    const optionFor = (choice: string): HTMLOptionElement =>
      element("option", { defaultSelected: choice === parameter.default }, choice);
    return element("select", {}, ...parameter.choices.map(optionFor));
  }
  const initial = String(parameter.default ?? "");
  const input = element("input", { type: "number", defaultValue: initial, placeholder: initial || "none" });
  if (parameter.type !== "integer") input.step = "any";
  if ("min" in parameter && Number.isFinite(parameter.min)) input.min = String(parameter.min);
  if ("max" in parameter && Number.isFinite(parameter.max)) input.max = String(parameter.max);
  return input;
}

function valueIn(control: Control): string | number | boolean | undefined {
  if (control instanceof HTMLSelectElement) return control.value;
  if (control.type === "checkbox") return control.checked;
  return control.value === "" ? undefined : control.valueAsNumber;
}

export class SettingsForm {
  private readonly form = byId<HTMLFormElement>("settings");
  private readonly controls = new Map<string, Control>();

  constructor(onEnter: () => void) {
    for (const [key, parameter] of Object.entries<Parameter>(parameters)) this.addField(key, parameter);
    this.form.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
      // The focus moves to Stop, which this same key press would otherwise click.
      event.preventDefault();
      onEnter();
    });
  }

  /** Undefined when a field is out of range, which the browser then points at. An empty field is its default. */
  read(): Partial<Settings> | undefined {
    if (byId("more").querySelector(":invalid")) byId<HTMLDetailsElement>("more").open = true;
    if (!this.form.reportValidity()) return undefined;
    const entries = [...this.controls].map(([key, control]) => [key, valueIn(control)] as const);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  private addField(key: string, parameter: Parameter): void {
    const control = Object.assign(controlFor(parameter), { id: key, title: parameter.help });
    this.controls.set(key, control);
    const mainLabel = MAIN_LABELS[key];
    const label = element("label", { htmlFor: key, className: mainLabel ? "muted" : "" }, mainLabel ?? key);
    if (mainLabel) byId("main-settings").append(element("div", { className: "field" }, label, control));
    else {
      const help = element("small", {}, parameter.help);
      byId("more-settings").append(element("div", { className: "parameter" }, label, control, help));
    }
  }
}
