"""Actions and answers that pile up, as they do on a busy machine or a slow network."""

from thqaoa_ui.layout import positions_of

HOLD_REQUESTS = """() => {
  const send = WebSocket.prototype.send;
  window.held = [];
  WebSocket.prototype.send = function (data) {
    held.push(send.bind(this, data.slice()));
  };
  window.release = () => {
    WebSocket.prototype.send = send;
    held.forEach((request) => request());
  };
}"""

# Counts the components left after each of the calls that Streamlit can make.
OVERTAKEN_RENDER = """async () => {
  const { render, dispose } = await import("/ui/mount.js");
  const parentElement = document.body.appendChild(document.createElement("div"));
  const data = { module: "plots", received: 0, content: '{"figures": []}' };
  const [first, second] = [0, 1].map(() => ({ parentElement, data }));
  const counts = [];
  for (const call of [
    () => render(first),
    () => dispose(first),
    () => render(second),
    () => dispose(first),
    () => (parentElement.remove(), dispose(second)),
  ]) {
    await call();
    counts.push(parentElement.children.length);
  }
  return counts;
}"""


def test_an_action_counts_although_the_next_arrives_while_it_is_handled(visit):
    # Large enough for the new layout to take a moment.
    tab = visit("/graph?graph=cycle~n_150&problem=densest&k=2")
    places = positions_of(tab.view.source)
    tab.page.evaluate(HOLD_REQUESTS)
    tab.button("Tidy").click()
    tab.choose("Problem", "Vertex cover")
    tab.page.wait_for_function("held.length >= 2")
    tab.page.evaluate("release()")
    view = tab.settle().view
    assert view.problem == "cover"
    assert positions_of(view.source) != places


def test_a_component_goes_only_when_it_has_left_the_page(blank):
    assert blank.evaluate(OVERTAKEN_RENDER) == [1, 1, 1, 1, 0]
