// Choosing a game.

import { fill, h, range } from "./dom.js";
import { PEG_COLOURS } from "./tiles.js";

const RULES = { clear: "Clear (Wordle)", "two-greens": "Two greens", hits: "Hits only", pegs: "Classic counts" };
const KINDS = { own: "Your game", pegs: "Coloured pegs", digits: "Digits", english: "English words" };

export const defaultSetup = (status, kind) => ({
  kind: status.own ? "own" : kind,
  letters: 6,
  positions: 4,
  length: 5,
  rule: "clear",
  distinct: false,
  hard: false,
  adversary: false,
});

/** The game as the server names it. */
export function gameName({ kind, letters, positions, length, rule, distinct, hard }) {
  if (kind === "own") return { kind };
  const modes = { rule, hard: hard && rule !== "pegs" };
  if (kind === "english") return { kind, positions: length, ...modes };
  return { kind: "codes", letters, positions, distinct, ...modes };
}

export const styled = (description, setup) => ({ ...description, pegs: setup.kind === "pegs" });

export class SetupForm {
  /** A change starts a new game at once, unless `inProgress()`: then it waits for the button. */
  constructor(status, { withMaker, label, start, inProgress }) {
    Object.assign(this, { status, withMaker, start, inProgress });
    this.fields = h("div.fields");
    this.summary = h("summary");
    this.button = h("button", { type: "button", onclick: () => start(this.setup, true) }, label);
    const open = matchMedia("(min-width: 52rem)").matches;
    this.element = h("div.setup", {}, h("details", { open }, this.summary, this.fields), this.button);
  }

  /** Show the game that is being played. */
  show(setup) {
    const size = { own: [], english: [`${setup.length}\u00a0letters`] }[setup.kind];
    const maker = this.withMaker && setup.adversary ? ["adversary"] : [];
    const parts = [KINDS[setup.kind], ...(size ?? [`k=${setup.letters},\u00a0n=${setup.positions}`]), ...maker];
    fill(this.summary, parts.join(" · "));
    this.button.classList.remove("primary");
    if (JSON.stringify(setup) !== JSON.stringify(this.setup)) this.#draw(setup);
  }

  #draw(setup) {
    this.setup = setup;
    const { status } = this;
    const numbers = (values) => values.map((value) => [value, value]);
    const codes = setup.kind === "pegs" || setup.kind === "digits";
    const most = setup.kind === "pegs" ? PEG_COLOURS : status.limits.letters;
    const focused = this.fields.contains(document.activeElement) && document.activeElement.name;
    fill(
      this.fields,
      this.#select("Game", "kind", Object.entries(KINDS).filter(([kind]) => kind !== "own" || status.own)),
      codes && this.#select("Letters k", "letters", numbers(range(most, 1))),
      codes && this.#select("Positions n", "positions", numbers(range(status.limits.positions, 1))),
      setup.kind === "english" && this.#select("Length", "length", numbers(status.english)),
      setup.kind !== "own" && this.#select("Feedback", "rule", status.rules.map((rule) => [rule, RULES[rule] ?? rule])),
      this.withMaker && this.#select("Against", "adversary", [[false, "A secret"], [true, "The adversary"]]),
      codes && this.#check("No repeats", "distinct"),
      setup.kind !== "own" && setup.rule !== "pegs" && this.#check("Hard mode", "hard"),
    );
    if (focused) this.fields.querySelector(`[name=${focused}]`)?.focus();
  }

  #select(label, name, options) {
    const items = options.map(([value, text]) => h("option", { selected: value === this.setup[name] }, text));
    const onchange = (event) => this.#change(name, options[event.target.selectedIndex][0]);
    return h("label", {}, h("span", {}, label), h("select", { name, onchange, "aria-label": label }, items));
  }

  #check(label, name) {
    const onchange = (event) => this.#change(name, event.target.checked);
    return h("label.check", {}, h("input", { type: "checkbox", name, checked: this.setup[name], onchange }), label);
  }

  #change(name, value) {
    const setup = { ...this.setup, [name]: value };
    if (setup.kind === "pegs") setup.letters = Math.min(setup.letters, PEG_COLOURS);
    this.#draw(setup);
    if (this.inProgress()) this.button.classList.add("primary");
    else this.start(setup, false);
  }
}
