// A board that was saved as a web page.

import { showAlone } from "./alone.js";

const board = showAlone();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", board.restyle);
