// Drawing letters, codes and feedback. `game` is the server's description, with `pegs` added.

import { h, range } from "./dom.js";

export const PEG_COLOURS = 12;

const MEANINGS = { G: "in place", D: "in place, and again", Y: "elsewhere", B: "no more of it" };

export const meaning = (game, tile) =>
  game.rule === "hits" && tile === "B" ? "not here" : MEANINGS[tile];

export const lettersOf = (game, code) => (game.separator ? code.split(game.separator) : [...code]);

export const pegCounts = (feedback) => feedback.match(/\d+/g).map(Number);

/** A letter, as a peg that carries its number or as text. */
export const face = (game, letter) =>
  game.pegs ? h("span.peg", { "data-peg": letter }, letter) : h("span.letter", {}, letter);

export const tileLabel = (game, letter, tile) =>
  MEANINGS[tile] ? `${letter}: ${meaning(game, tile)}` : letter;

export function tile(game, letter, shown) {
  const label = tileLabel(game, letter, shown);
  return h("span.tile", { "data-tile": shown, role: "img", "aria-label": label }, face(game, letter));
}

/** A guess, coloured by its feedback if that is given. */
export function tiles(game, code, feedback) {
  const shown = (position) => (feedback && game.tiles ? feedback[position] : "plain");
  const row = lettersOf(game, code).map((letter, position) => tile(game, letter, shown(position)));
  return h("span.tiles", {}, row);
}

/** The feedback of classic Mastermind. */
export function keyPegs(feedback) {
  const [black, white] = pegCounts(feedback);
  const pegs = [range(black).map(() => h("i.black")), range(white).map(() => h("i.white"))];
  return h("span.keypegs", { role: "img", "aria-label": spokenPegs(feedback) }, black + white ? pegs : "none");
}

function spokenPegs(feedback) {
  const [black, white] = pegCounts(feedback);
  return `${black} in place, ${white} elsewhere`;
}

export function spoken(game, { guess, feedback }) {
  if (!game.tiles) return `${guess}: ${spokenPegs(feedback)}`;
  return lettersOf(game, guess).map((letter, i) => tileLabel(game, letter, feedback[i])).join("; ");
}

export function legend(game) {
  const items = game.tiles
    ? [...game.tiles].map((shown) => [h("span.swatch", { "data-tile": shown }), meaning(game, shown)])
    : [[h("i.black"), "in place"], [h("i.white"), "elsewhere"]];
  return h("p.legend", {}, items.map((item) => h("span", {}, item)));
}

/** The frame that sizes the rows of a game. */
export function board(game, ...children) {
  const latin = game.words && game.letters.every((letter) => /[a-z]/.test(letter));
  return h(latin ? "div.board.capitals" : "div.board", { "--n": game.positions }, children);
}
