// Play: a game against a secret or the adversary.

import { hintView, reviewView } from "./advice.js";
import { Latest } from "./api.js";
import { announce, brief, button, card, counted, fill, h, number, plural, problem, range, stat, waiting } from "./dom.js";
import { Entry } from "./entry.js";
import { SetupForm, defaultSetup, gameName, styled } from "./setup.js";
import { historyOf, loadGame, save } from "./store.js";
import { board, keyPegs, legend, spoken, tiles } from "./tiles.js";
import { trackingView } from "./tracking.js";

const MAX_ROWS_AHEAD = 8;
const REVIEW_SECONDS_PER_MOVE = 1.5;

export class Play {
  #moves = new Latest();
  #pars = new Latest();
  #advice = new Latest();

  constructor(root, status) {
    this.status = status;
    this.form = new SetupForm(status, {
      withMaker: true,
      label: "New game",
      start: (setup, focus) => this.start(setup, focus),
      inProgress: () => this.saved?.rounds.length > 0 && !this.state.over,
    });
    for (const part of ["rows", "message", "controls", "score", "advice", "tracking"]) this[part] = h(`div.${part}`);
    this.table = h("div.card.table", {}, this.message);
    const side = h("div.side", {}, this.score, this.advice, this.tracking);
    fill(root, this.form.element, h("div.columns", {}, this.table, side));
  }

  /** Go on with the saved game, or start one. */
  async open(setup) {
    if (setup) return this.start({ ...defaultSetup(this.status), ...setup }, true);
    if (this.saved) return;
    const saved = loadGame("play");
    const error = saved && (await this.#load(saved, true));
    if (!saved || error?.status) await this.start(defaultSetup(this.status, "pegs"), true);
    if (error?.status && saved.rounds.length) this.#refuse(new Error(`the saved game cannot go on: ${error.message}`));
  }

  start(setup, focus) {
    const seed = 1 + Math.floor(Math.random() * 999_999);
    return this.#load({ setup, seed, rounds: [], hints: 0, resigned: false }, focus);
  }

  async #load(saved, focus) {
    const game = gameName(saved.setup);
    this.busy = true;
    const described = await this.#moves.ask("game", { game });
    const { reply, error } = described.error ? described : await this.#moves.ask("play", playBody(saved));
    this.busy = false;
    if (error) {
      this.#refuse(error);
      return error;
    }
    saved.start ??= { secrets: reply.secrets, tracking: reply.tracking };
    Object.assign(this, { saved, game: styled(described.reply, saved.setup), par: null, state: reply });
    this.entry = new Entry(this.game, (guess) => guess && this.#move({ guess }), (e) => this.#refuse(e));
    this.form.show(saved.setup);
    fill(this.table, board(this.game, this.rows, this.message, this.controls, legend(this.game)));
    this.#update();
    if (focus) this.entry.focus();
    this.#findPar(game);
  }

  async #findPar(game) {
    const { reply } = await this.#pars.ask("par", { game });
    this.par = reply ?? { guesses: null };
    this.#drawRows();
    this.#drawScore();
  }

  async #move(move) {
    if (this.busy) return;
    this.busy = true;
    fill(this.message, waiting("The maker is thinking"));
    const { reply, error } = await this.#moves.ask("play", { ...playBody(this.saved), ...move });
    this.busy = false;
    if (error) return this.#refuse(error);
    this.state = reply;
    this.saved.resigned = Boolean(move.resign);
    if (move.guess) this.saved.rounds.push({ ...reply.history.at(-1), secrets: reply.secrets, tracking: reply.tracking });
    this.entry.set("");
    this.#update(Boolean(move.guess));
    const said = move.guess ? `${spoken(this.game, reply.history.at(-1))}. ` : "";
    announce(said + (reply.over ? this.#outcome() : `${counted(reply.secrets, "candidate")} left.`));
    if (reply.over) this.controls.querySelector("button").focus({ preventScroll: true });
    this.controls.scrollIntoView({ block: "nearest" });
  }

  #refuse(error) {
    // The message may start with the guess, which must keep its case.
    fill(this.message, problem(this.entry?.input.value ? new Error(`not counted: ${error.message}`) : error));
  }

  #update(reveal = false) {
    const { saved, state } = this;
    save("play", saved);
    this.#advice.cancel();
    fill(this.message);
    fill(this.advice);
    this.#drawRows(reveal);
    this.#drawScore();
    this.entry.showKeys(state.letters);
    if (state.over) fill(this.controls, this.#ending());
    else if (!this.controls.contains(this.entry.keys)) fill(this.controls, this.entry.keys, this.#actions());
    fill(this.tracking, state.tracking && trackingView(this.game, [saved.start, ...saved.rounds]));
    if (state.over && saved.rounds.length) this.#review();
  }

  /** The rounds, the entry, and empty rows down to par. The entry stays put, to keep its focus. */
  #drawRows(reveal = false) {
    const { game, entry, rows, state } = this;
    const { rounds } = this.saved;
    const par = this.par?.guesses;
    const index = (round) => h("span.index", {}, round === par ? h("span.par", {}, "par") : round);
    const played = rounds.map(({ guess, feedback, secrets }, i) => {
      const left = !(state.won && i === rounds.length - 1) && h("span.left", { title: number(secrets) }, h("strong", {}, brief(secrets)), " left");
      const aside = h("span.aside", {}, !game.tiles && keyPegs(feedback), left);
      const kind = reveal && i === rounds.length - 1 ? "div.row.reveal" : "div.row";
      return h(kind, { role: "group", "aria-label": `Round ${i + 1}` }, index(i + 1), tiles(game, guess, feedback), aside);
    });
    const blank = () => h("span.tiles", {}, range(game.positions).map(() => h("span.tile", { "data-tile": "later" })));
    const ahead = state.over ? 0 : Math.min((par ?? 0) - rounds.length - 1, MAX_ROWS_AHEAD);
    const later = range(Math.max(ahead, 0), rounds.length + 2).map((round) => h("div.row", {}, index(round), blank()));
    if (!rows.contains(entry.field)) fill(rows, h("div.stack"), h("div.row", {}, index(1), entry.field), h("div.stack", { "aria-hidden": "true" }));
    const [above, current, below] = rows.children;
    fill(above, played);
    fill(below, later);
    current.firstChild.replaceWith(index(rounds.length + 1));
    current.hidden = state.over;
  }

  #drawScore() {
    const { par, state, saved } = this;
    const sure = par?.proved ? "the fewest guesses that always suffice" : "a number of guesses that always suffices, not proved to be the fewest";
    const about = par ? (par.guesses ? `Par is ${sure}.` : "This game is too large to find its par.") : "Finding par.";
    const maker = saved.setup.adversary ? "The adversary holds no secret: it only has to agree with its own feedback." : "";
    const stats = [
      stat(par ? number(par.guesses) : "…", "par"),
      stat(saved.rounds.length, plural(saved.rounds.length, "guess")),
      stat(number(state.secrets), plural(state.secrets, "candidate")),
    ];
    fill(this.score, h("section.card", { "aria-label": "Score" }, h("div.stats", {}, stats), h("p.soft", {}, about, " ", maker)));
  }

  #actions() {
    return h("div.actions", {}, button("Hint", () => this.#hint()), button("Give up", () => this.#move({ resign: true }), ".quiet"));
  }

  #outcome() {
    const { state, saved } = this;
    if (!state.won) return `The secret ${state.adversary ? "could have been" : "was"} ${state.secret}.`;
    return `You won in ${counted(saved.rounds.length, "guess")}${saved.hints ? `, with ${counted(saved.hints, "hint")}` : ""}.`;
  }

  #ending() {
    const copy = async ({ target }) => {
      try {
        await navigator.clipboard.writeText(this.state.share);
        fill(target, "Copied");
      } catch {
        fill(this.message, h("pre", {}, this.state.share));
      }
    };
    const again = button("Play again", () => this.start(this.form.setup, true), ".primary");
    return h("div.ending", {}, h("h2", {}, this.#outcome()), h("div.actions", {}, again, button("Copy result", copy)));
  }

  async #consult(title, route, options, view) {
    const { setup, rounds } = this.saved;
    fill(this.advice, card(title, waiting("Searching")));
    const { reply, error } = await this.#advice.ask(route, { game: gameName(setup), history: historyOf(rounds), ...options });
    fill(this.advice, card(title, error ? problem(error) : view(reply)));
    return reply;
  }

  async #hint() {
    const use = (guess) => {
      this.entry.set(guess);
      this.entry.input.focus();
    };
    const hint = await this.#consult("Hint", "hint", {}, (reply) => hintView(this.game, reply, use, false));
    if (!hint?.guess) return;
    if (this.saved.hinted !== this.saved.rounds.length) this.saved.hints += 1;
    this.saved.hinted = this.saved.rounds.length;
    save("play", this.saved);
    announce(`Hint: ${hint.guess}`);
    this.advice.scrollIntoView({ block: "nearest" });
  }

  #review() {
    const seconds = Math.min(REVIEW_SECONDS_PER_MOVE * this.saved.rounds.length, this.status.limits.seconds);
    this.#consult("Review", "review", { time_limit: seconds }, reviewView);
  }
}

const playBody = ({ setup, seed, rounds, resigned }) => ({
  game: gameName(setup),
  adversary: setup.adversary,
  seed,
  history: historyOf(rounds),
  resign: resigned,
});
