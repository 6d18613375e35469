// The keys of a board that is presented, or whose panel fills the screen.

export function keysOf(board) {
  const { actions, stepper } = board;
  const offers = (name) => board.data.controls.includes(name);
  const canStep = () => offers("step") && board.host;
  const steps = () => canStep() && (!offers("rounds") || board.enlarged === board.host);
  const vertical = (by) =>
    offers("threshold") && board.data.separator === "threshold" && actions.stepThreshold(by);
  const sideways = (by) =>
    steps() ? stepper.move(by) : offers("rounds") ? actions.stepRounds(by) : vertical(by);
  return {
    ArrowLeft: () => sideways(-1),
    ArrowRight: () => sideways(1),
    ArrowDown: () => vertical(-1),
    ArrowUp: () => vertical(1),
    // What a presenter's clicker sends.
    PageUp: () => (canStep() ? stepper.move(-1) : sideways(-1)),
    PageDown: () => (canStep() ? stepper.move(1) : sideways(1)),
    " ": () => (steps() ? stepper.toggle() : offers("rounds") && actions.play()),
  };
}
