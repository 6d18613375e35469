// Connects Streamlit to our components. Each module exports `create(root, link)`, which returns
// `update(data, context)` and perhaps `dispose()`.

import "./leaving.js";

const FIRST_REPEAT_MS = 3000;
const mounted = new WeakMap();
let lastMessage = 0;

// A message is lost when the connection drops. Python skips repeats.
function sendUntilAnswered(instance, pause) {
  clearTimeout(instance.repeat);
  instance.component.setTriggerValue("message", instance.unanswered);
  instance.repeat = setTimeout(() => sendUntilAnswered(instance, 1.5 * pause), pause);
}

function start(component) {
  const root = document.createElement("div");
  root.className = `tq tq-${component.data.module.split("/").pop()}`;
  component.parentElement.append(root);
  const instance = { root, component, unanswered: null };
  const link = {
    key: component.data.key,
    send(content) {
      lastMessage = Math.max(Date.now(), lastMessage + 1);
      instance.unanswered = { number: lastMessage, content };
      root.classList.add("tq-unanswered");
      sendUntilAnswered(instance, FIRST_REPEAT_MS);
    },
  };
  instance.view = import(`../${component.data.module}.js`).then((m) => m.create(root, link));
  mounted.set(component.parentElement, instance);
  return instance;
}

export async function render(component) {
  const instance = mounted.get(component.parentElement) ?? start(component);
  instance.component = component;
  const view = await instance.view;
  const { content, received, presenting } = instance.component.data;
  // An answer to an older message would undo what the user has done since.
  if (instance.unanswered && received < instance.unanswered.number) return;
  instance.unanswered = null;
  clearTimeout(instance.repeat);
  instance.root.classList.remove("tq-unanswered");
  if (mounted.get(component.parentElement) !== instance) return;
  // Streamlit may mount a component just before it joins the page, when it has no size or colour.
  if (!instance.root.isConnected)
    return requestAnimationFrame(
      () => mounted.has(component.parentElement) && render(instance.component),
    );
  const signature = [received, presenting, getComputedStyle(instance.root).color, content].join();
  if (signature === instance.signature) return;
  instance.signature = signature;
  await view.update(JSON.parse(content), { presenting });
}

export async function dispose(component) {
  const instance = mounted.get(component.parentElement);
  // Streamlit also cleans up after a render that a newer one overtook, while the component stays.
  if (instance?.component !== component || component.parentElement.isConnected) return;
  mounted.delete(component.parentElement);
  clearTimeout(instance.repeat);
  (await instance.view).dispose?.();
  instance.root.remove();
}
