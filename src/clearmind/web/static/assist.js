// Assist: the next guess for a game that is played elsewhere.

import { hintView, reviewView } from "./advice.js";
import { Latest } from "./api.js";
import { announce, button, card, counted, fill, h, problem, range, waiting } from "./dom.js";
import { Entry } from "./entry.js";
import { SetupForm, defaultSetup, gameName, styled } from "./setup.js";
import { historyOf, loadGame, save } from "./store.js";
import { board, face, legend, lettersOf, pegCounts, tileLabel, tiles } from "./tiles.js";

export class Assist {
  #games = new Latest();
  #advice = new Latest();

  constructor(root, status) {
    this.status = status;
    this.form = new SetupForm(status, {
      label: "Start over",
      start: (setup, focus) => this.#load({ setup, rounds: [] }, focus),
      inProgress: () => this.saved?.rounds.length > 0,
    });
    for (const part of ["stack", "message", "side"]) this[part] = h(`div.${part}`);
    this.table = h("div.card.table", {}, this.message);
    fill(root, this.form.element, h("div.columns", {}, this.table, this.side));
  }

  async open() {
    if (this.saved) return;
    const saved = loadGame("assist");
    const error = saved && (await this.#load(saved, true));
    if (!saved || error?.status) await this.#load({ setup: defaultSetup(this.status, "english"), rounds: [] }, true);
    else if (saved.rounds.length && !error) this.#suggest();
  }

  async #load(saved, focus) {
    const { reply, error } = await this.#games.ask("game", { game: gameName(saved.setup) });
    if (error) {
      fill(this.message, problem(error));
      return error;
    }
    Object.assign(this, { saved, game: styled(reply, saved.setup) });
    const submit = (guess) => (guess ? this.#add(guess) : this.#suggest());
    this.entry = new Entry(this.game, submit, (e) => fill(this.message, problem(e)));
    this.index = h("span.index");
    this.form.show(saved.setup);
    const rows = h("div.rows", {}, this.stack, h("div.row", {}, this.index, this.entry.field));
    const actions = h("div.actions", {}, button("Suggest a guess", () => this.#suggest(), ".primary"));
    fill(this.table, board(this.game, rows, this.message, this.entry.keys, actions, legend(this.game)));
    this.#draw();
    if (focus) this.entry.focus();
  }

  #add(guess) {
    const { game, saved } = this;
    const most = this.status.limits.rounds;
    if (saved.rounds.length === most) return fill(this.message, problem(new Error(`the limit is ${most} rows`)));
    saved.rounds.push({ guess, feedback: game.tiles ? "B".repeat(game.positions) : "0b0w" });
    this.entry.set("");
    this.#draw();
    announce(`Row ${saved.rounds.length} added. Set its feedback.`);
  }

  #draw() {
    const { rounds } = this.saved;
    fill(this.stack, rounds.map((round, i) => this.#row(round, i)));
    fill(this.index, rounds.length + 1);
    this.#changed();
  }

  /** Whatever was said of the old rows no longer holds. */
  #changed() {
    save("assist", this.saved);
    this.#advice.cancel();
    fill(this.message);
    this.stack.querySelector(".clash")?.remove();
    const steps = [
      "Type a guess that you played, and press Enter.",
      this.game.tiles
        ? "Click its tiles until they match your game, or Tab to them and type g, y or b."
        : "Set how many pegs it got.",
      "Press Enter again, or “Suggest a guess”.",
    ];
    fill(this.side, card("Next guess", h("ol.steps", {}, steps.map((step) => h("li", {}, step)))));
  }

  #row(round, i) {
    const remove = () => {
      this.saved.rounds.splice(i, 1);
      this.#draw();
      this.entry.focus();
    };
    const cross = h("button.quiet.remove", { type: "button", "aria-label": `Remove row ${i + 1}`, onclick: remove }, "✕");
    const { game } = this;
    const shown = game.tiles ? this.#tiles(round) : tiles(game, round.guess);
    const parts = [h("span.index", {}, i + 1), shown, h("span.aside", {}, cross), !game.tiles && this.#counts(round)];
    return h("div.row", { role: "group", "aria-label": `Row ${i + 1}` }, parts);
  }

  #tiles(round) {
    const { game } = this;
    const cycle = [...game.tiles].reverse();
    const one = (letter, position) => {
      const paint = () => {
        element.dataset.tile = round.feedback[position];
        element.ariaLabel = tileLabel(game, letter, round.feedback[position]);
      };
      const set = (tile) => {
        round.feedback = round.feedback.slice(0, position) + tile + round.feedback.slice(position + 1);
        paint();
        this.#changed();
      };
      const onclick = () => set(cycle[(cycle.indexOf(round.feedback[position]) + 1) % cycle.length]);
      const onkeydown = (event) => {
        if (event.ctrlKey || event.metaKey || event.altKey) return;
        const typed = cycle.find((tile) => tile === event.key.toUpperCase());
        if (typed) set(typed);
        if (typed || event.key === "ArrowRight") (element.nextSibling ?? this.entry).focus();
        else if (event.key === "ArrowLeft") element.previousSibling?.focus();
        else return;
        event.preventDefault();
      };
      // After a click, the focus stays in the field, where Enter asks for the next guess.
      const onmousedown = (event) => event.preventDefault();
      const element = h("button.tile", { type: "button", onclick, onkeydown, onmousedown }, face(game, letter));
      paint();
      return element;
    };
    return h("span.tiles", {}, lettersOf(game, round.guess).map(one));
  }

  #counts(round) {
    const counts = pegCounts(round.feedback);
    const select = (label, i) => {
      const onchange = ({ target }) => {
        counts[i] = target.selectedIndex;
        round.feedback = `${counts[0]}b${counts[1]}w`;
        this.#changed();
      };
      const options = range(this.game.positions + 1).map((n) => h("option", { selected: n === counts[i] }, n));
      return h("label", {}, h("select", { onchange, "aria-label": label }, options), label);
    };
    return h("span.counts", {}, ["in place", "elsewhere"].map(select));
  }

  async #suggest() {
    this.#changed();
    const body = { game: gameName(this.saved.setup), history: historyOf(this.saved.rounds) };
    fill(this.side, card("Next guess", waiting("Searching")));
    const { reply, error } = await this.#advice.ask("hint", body);
    if (error?.details?.contradiction) return this.#explain(error.details.contradiction);
    if (reply?.won) return this.#review(body);
    const use = (guess) => {
      this.#add(guess);
      this.entry.input.focus();
    };
    fill(this.side, card("Next guess", error ? problem(error) : hintView(this.game, reply, use, true)));
    if (reply?.guess) announce(`Next guess: ${reply.guess}`);
    this.side.scrollIntoView({ block: "nearest" });
  }

  async #review(body) {
    const title = `Solved in ${counted(body.history.length, "guess")}`;
    announce(title);
    fill(this.side, card(title, waiting("Reviewing")));
    const { reply, error } = await this.#advice.ask("review", body);
    fill(this.side, card(title, error ? problem(error) : reviewView(reply)));
  }

  #explain({ row, impossible, reason, corrections }) {
    const offer = (fix) => {
      const onclick = () => {
        this.saved.rounds[fix.row - 1].feedback = fix.feedback;
        this.#draw();
        this.entry.focus();
        this.#suggest();
      };
      const attributes = { type: "button", onclick, "aria-label": `Set row ${fix.row} to ${fix.feedback}` };
      const shown = this.game.tiles ? tiles(this.game, fix.guess, fix.feedback) : h("span.code", {}, fix.feedback);
      const left = fix.secrets !== null && h("span.soft", {}, counted(fix.secrets, "candidate"));
      return h("button.fix", attributes, `Row ${fix.row}`, shown, left);
    };
    const lead = impossible ? "No secret gives this feedback. " : "No candidate is left after this row. ";
    const fixes = corrections.length > 0 && [h("p", {}, "Did you mean:"), corrections.map(offer)];
    const clash = h("div.clash", { role: "alert" }, h("p", {}, h("strong", {}, lead), `Why: ${reason}.`), fixes);
    this.stack.children[row - 1].append(clash);
    clash.scrollIntoView({ block: "nearest" });
    fill(this.side, card("Next guess", h("p", {}, `There is none until the rows agree: see row ${row}.`)));
  }
}
