// Hints and reviews.

import { button, counted, h, number, sentence, table } from "./dom.js";
import { board, tiles } from "./tiles.js";

const GOALS = { worst: "in the worst case", average: "on average" };

const code = (text) => h("span.code", {}, text);

const notes = (texts) => texts.map((text) => h("p.note", {}, sentence(text)));

/** `use` gets a guess that the player picks. Unless `open`, the candidates start folded away. */
export function hintView(game, hint, use, open) {
  if (hint.guess === null) return h("p", {}, "No legal guess was found in time.");
  const pick = (guess) => h("button.code", { type: "button", onclick: () => use(guess) }, guess);
  const more = hint.secrets !== hint.candidates.length;
  const count = hint.secrets === null ? "Candidates" : counted(hint.secrets, "candidate");
  const details = [
    hint.candidates.length > 0 && [
      h("h3", {}, more ? `${count}, such as` : count),
      h("p.chips", {}, hint.candidates.map(pick)),
    ],
    hint.alternatives.length > 0 && alternatives(hint.alternatives, pick),
  ];
  return [
    notes(hint.notes),
    h("div.suggestion", {}, board(game, tiles(game, hint.guess)), button("Use it", () => use(hint.guess), ".primary")),
    h("p", {}, h(hint.optimal ? "span.badge.proved" : "span.badge", {}, verdict(hint))),
    h("p", {}, figures(hint)),
    !hint.optimal && h("p.soft", {}, bound(hint), `Basis: ${hint.basis.upper}.`),
    open ? details : h("details.more-advice", {}, h("summary", {}, "Candidates and other guesses"), details),
  ];
}

const verdict = (hint) => `${hint.optimal ? "Proved" : "Not proved"} best ${GOALS[hint.objective]}`;

function figures(hint) {
  const mean = hint.estimated ? `about ${hint.expected.toFixed(1)}` : hint.expected?.toFixed(2);
  const parts = [
    hint.guaranteed !== null && `wins within ${counted(hint.guaranteed, "guess")}`,
    mean && `takes ${mean} on average`,
  ].filter(Boolean);
  const chance = hint.candidate ? "It may be the secret." : "It cannot be the secret.";
  return parts.length ? `Counting this one, it ${parts.join(" and ")}. ${chance}` : chance;
}

function bound({ objective, lower, secrets }) {
  if (objective === "worst") return `Any strategy needs at least ${lower}. `;
  // Rounded down, so that it stays a lower bound.
  return secrets ? `Any strategy takes at least ${(Math.floor((lower * 100) / secrets) / 100).toFixed(2)}. ` : "";
}

function alternatives(others, pick) {
  const mean = ({ expected, optimal }) => (expected === null ? "?" : (optimal ? "" : "≤ ") + expected.toFixed(2));
  const rows = others.map((other) => [pick(other.guess), number(other.largest), number(other.guaranteed), mean(other)]);
  const known = (_, column) => rows.some((row) => row[column] !== "?");
  const heads = ["Other guesses", "Most left", "Within", "Average"].filter(known);
  return table("Other guesses", heads, rows.map((row) => row.filter(known)));
}

export function reviewView(review) {
  const cost = ({ cost, proved }) => {
    if (cost === null) return "?";
    if (cost === 0 && proved) return h("span.badge.proved", {}, "best");
    return (proved ? "" : "~") + cost.toFixed(review.objective === "worst" ? 0 : 2);
  };
  const luck = ({ luck }) => (luck === null ? "?" : `${Math.round(100 * luck)}%`);
  const rows = review.moves.map((move) => [code(move.guess), number(move.after), code(move.best ?? "?"), cost(move), luck(move)]);
  const unproved = review.moves.some((move) => move.cost !== null && !move.proved);
  return [
    notes(review.notes),
    table("Review", ["Guess", "Left", "Best", "Cost", "Luck"], rows),
    h(
      "p.soft",
      {},
      `Cost is the guesses lost against the best move, ${GOALS[review.objective]}`,
      unproved ? "; ~ marks one that is not proved. " : ". ",
      "Luck is how often the feedback would have been worse; 50% is neutral.",
    ),
  ];
}
