// Keeps a visitor's own drawings and files in this tab, and hands them back after a reload.

const KEY = "thqaoa-own";

// A browser may forbid storage or have none left. Then only a reload loses them.
function stored(value) {
  try {
    if (value) sessionStorage[KEY] = JSON.stringify(value);
    return JSON.parse(sessionStorage[KEY]);
  } catch {
    return null;
  }
}

export function create(root, link) {
  let handedTo;
  function update({ visit, texts }) {
    const old = stored();
    const earlier = old && old.visit !== visit ? old.texts : [];
    const lost = earlier.filter((text) => !texts.includes(text));
    if (lost.length && handedTo !== visit) {
      handedTo = visit;
      link.send(lost);
    } else stored({ visit, texts });
  }
  return { update };
}
