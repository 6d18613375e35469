// Connects Streamlit to our components. Each module exports `create(root, link)`, which returns
// `update(data, context)` and perhaps `dispose()`.

const mounted = new WeakMap();
let lastMessage = 0;

function start(component) {
  const root = document.createElement("div");
  root.className = `tq tq-${component.data.module}`;
  component.parentElement.append(root);
  const instance = { root, component, sent: 0 };
  const link = {
    key: component.data.key,
    send(content) {
      instance.sent = lastMessage = Math.max(Date.now(), lastMessage + 1);
      root.classList.add("tq-unanswered");
      instance.component.setTriggerValue("message", { number: instance.sent, content });
    },
  };
  instance.view = import(`./${component.data.module}.js`).then((m) => m.create(root, link));
  mounted.set(component.parentElement, instance);
  return instance;
}

export async function render(component) {
  const instance = mounted.get(component.parentElement) ?? start(component);
  instance.component = component;
  const view = await instance.view;
  const { content, received, presenting } = instance.component.data;
  // An answer to an older message would undo what the user has done since.
  if (received < instance.sent && Date.now() - instance.sent < 10_000) return;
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
  (await instance.view).dispose?.();
  instance.root.remove();
}
