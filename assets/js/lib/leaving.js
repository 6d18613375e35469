// Streamlit drops an edit that reaches the server together with a change of page. So a click on
// a page's link waits until the last edit has been answered.

const PATIENCE_MS = 5000;
// A field that was changed back sends nothing, so no run will start.
const START_MS = 700;
const STATE = "data-test-script-state";
const PAGE_LINK = 'a[data-testid*="NavLink"], a[data-testid="stTopNavDropdownLink"]';
const app = document.querySelector(`[${STATE}]`);
let editedAt = 0;
let [held, isReleasing] = [null, false];

const isRunning = () => app?.getAttribute(STATE) !== "notRunning";
const isEditPending = () =>
  document.querySelector(".tq-unanswered") ||
  (editedAt && (isRunning() || Date.now() - editedAt < START_MS));

function noteEdit({ target }) {
  if (!target.closest?.(".tq")) editedAt = Date.now();
}

function release(deadline) {
  if (isEditPending() && Date.now() < deadline) return setTimeout(release, 20, deadline);
  isReleasing = true;
  held.click();
  [held, isReleasing] = [null, false];
}

function onClick(event) {
  if (event.target.closest?.('[role="option"], [role="radio"]')) noteEdit(event);
  const link = event.target.closest?.(PAGE_LINK);
  if (!link || isReleasing || event.ctrlKey || event.metaKey || !(held || isEditPending())) return;
  event.preventDefault();
  event.stopPropagation();
  if (!held) setTimeout(release, 20, Date.now() + PATIENCE_MS);
  held = link;
}

addEventListener("change", noteEdit, true);
addEventListener("click", onClick, true);
if (app)
  new MutationObserver(() => isRunning() || (editedAt = 0)).observe(app, {
    attributeFilter: [STATE],
  });
