// Building elements. Children that are strings become text, never markup.

function fill(element, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child !== false && child != null));
  return element;
}

export function html(tag, properties = {}, ...children) {
  return fill(document.createElement(tag), properties, children);
}

export function svg(tag, properties = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), properties, children);
}

export function button(text, help, onclick, properties = {}) {
  return html("button", { type: "button", title: help, onclick, ...properties }, text);
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// Sets only what differs, since setting even an equal value makes the browser style it again.
export function setAll(element, properties) {
  for (const [name, value] of Object.entries(properties))
    if (`${element[name]}` !== `${value}`) element[name] = value;
}

// Like `replaceChildren`, but it alters the nodes that are there, which costs far less layout.
export function patch(parent, children) {
  const old = [...parent.childNodes];
  children.forEach((child, i) => {
    const node = old[i];
    if (!node) return parent.append(child);
    if (node.nodeName !== child.nodeName) return node.replaceWith(child);
    if (node.isEqualNode(child)) return;
    if (node.nodeType === Node.TEXT_NODE) return (node.data = child.data);
    for (const name of node.getAttributeNames())
      if (!child.hasAttribute(name)) node.removeAttribute(name);
    for (const name of child.getAttributeNames()) {
      const value = child.getAttribute(name);
      if (node.getAttribute(name) !== value) node.setAttribute(name, value);
    }
    patch(node, [...child.childNodes]);
  });
  for (const node of old.slice(children.length)) node.remove();
}

// Calls `handlers[key]` for keys that no focused control would use. Returns a function to stop.
export function listenToKeys(isEnabled, handlers) {
  const listener = (event) => {
    const inField = event.target.closest?.(
      "textarea, select, [role=dialog], input:not([type=checkbox], [type=range])",
    );
    const onSlider = event.target.type === "range" && event.key !== " ";
    const modified = event.altKey || event.ctrlKey || event.metaKey;
    if (!isEnabled() || !handlers[event.key] || inField || onSlider || modified) return;
    // The switch that started the presentation still has the focus, and would take the space.
    if (event.target.matches?.("[type=checkbox], button")) event.target.blur();
    event.preventDefault();
    handlers[event.key]();
  };
  document.addEventListener("keydown", listener, true);
  return () => document.removeEventListener("keydown", listener, true);
}
