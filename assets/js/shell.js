// On every page: reports Back and Forward to Python, and closes a phone's menu after a choice.

function closeMenu({ target }) {
  if (target.closest?.('[data-testid="stSidebarNavLink"]'))
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
}

export function create(root, link) {
  const report = () => location.search && link.send(location.search.slice(1));
  addEventListener("popstate", report);
  addEventListener("click", closeMenu);
  function dispose() {
    removeEventListener("popstate", report);
    removeEventListener("click", closeMenu);
  }
  return { update() {}, dispose };
}
