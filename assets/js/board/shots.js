// Measuring. The same seed gives the same shots, and they shift smoothly as the chances do.

let drawn = {};

// Ascending uniform numbers: running sums of exponential gaps, from a 32-bit xorshift.
function uniforms(seed, count) {
  if (drawn.seed === seed && drawn.numbers.length === count) return drawn.numbers;
  let [word, sum] = [Math.imul(seed + 1, 0x9e3779b1) | 1, 0];
  const gap = () => {
    word ^= word << 13;
    word ^= word >>> 17;
    word ^= word << 5;
    return -Math.log((Math.imul(word, 0x85ebca6b) >>> 0) / 2 ** 32);
  };
  const sums = Float64Array.from({ length: count }, () => (sum += gap()));
  const total = sum + gap();
  drawn = { seed, numbers: sums.map((each) => each / total) };
  return drawn.numbers;
}

// How often each bar comes up.
export function measure(chances, shots, seed) {
  const numbers = uniforms(seed, shots);
  const total = chances.reduce((a, b) => a + b);
  let [reached, taken] = [0, 0];
  return chances.map((chance) => {
    const before = taken;
    reached += chance;
    while (taken < shots && numbers[taken] * total <= reached) taken++;
    return taken - before;
  });
}
