// Present on every page: reports Back and Forward to Python.

export function create(root, link) {
  const report = () => location.search && link.send(location.search.slice(1));
  addEventListener("popstate", report);
  return { update() {}, dispose: () => removeEventListener("popstate", report) };
}
