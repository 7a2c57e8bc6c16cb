"""The claims of Li and Zhu's paper, each with the computation that checks it."""
